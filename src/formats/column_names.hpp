// The words that people put above the two id columns.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "formats/sample.hpp"

namespace wormpath {

struct IdColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

/// The columns called "source" and "target", "from_id" and "to_id" or the like. Such a row is
/// taken for a header whatever is below it.
std::optional<IdColumns> named_id_columns(const SampleRow& row);

/// Whether two cells such as "u" and "v", or "user1" and "user2", could be column names. They could
/// be ids as well, so the rows below must decide.
bool could_name_id_columns(std::string_view first, std::string_view second);

/// Whether the names are "id2" and "id1" or the like, in that order.
bool are_numbered_backwards(std::string_view first, std::string_view second);

/// Whether every cell is a usual column name, and one of them is an attribute's.
bool names_ids_and_attributes(const SampleRow& row);

/// Whether a column of this name, such as "weight", describes a link.
bool names_attribute_column(std::string_view name);

/// Whether a column of this name numbers the rows, as pandas, R and spreadsheets add it.
bool names_index_column(std::string_view name);

}  // namespace wormpath
