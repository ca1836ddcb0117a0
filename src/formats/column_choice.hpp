// The one rule for which columns of a table hold the nodes. It is the same for graphs, pairs and
// lists of names, in every format:
//  1. The columns that the user chose are used.
//  2. Columns whose headings name them are used.
//  3. If the values allow only one sensible reading, that is used.
//  4. The first two columns are used unless the evidence favors others. If other columns fit as
//     well, a warning says so.
//  5. Any other table is refused, with its headings, a row and the option to pass.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/column_names.hpp"
#include "formats/header.hpp"

namespace wormpath {

struct PairChoice {
  /// If the table must be refused, these are the columns that a reading by position would take.
  IdColumns columns;
  bool is_named = false;  ///< Whether the user or the headings named the columns.
  std::string refusal{};  ///< It is the message for the user if no columns could be chosen.
  std::string warning{};  ///< It is the message for the user if other columns would fit as well.
};

/// Chooses the columns of the sources and the targets. It returns a refusal instead of throwing it,
/// so that the caller can first look for a more specific cause. Throws Error for a bad option.
PairChoice choose_pair_columns(const Table& table, const Header& header,
                               const ReadOptions& options);

/// The message for a roster whose names and labels would come from one column.
inline constexpr std::string_view same_column_twice =
    "the names and the groups would come from one column; give $(group_by) the column of the "
    "groups, or $(columns) that of the names";

/// Chooses the column of a list of names, which is never that of `options.group_by`. Throws Error
/// if that is not possible.
std::size_t choose_name_column(const Table& table, const Header& header,
                               const ReadOptions& options);

}  // namespace wormpath
