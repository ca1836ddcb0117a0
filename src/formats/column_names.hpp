// Recognizes the usual column headings of edge lists. Header and layout detection use this to find
// the two columns that hold ids.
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

/// Finds the columns that are called "source" and "target", "from_id" and "to_id" or similar. A row
/// that has such names counts as a header, whatever the rows below it hold.
std::optional<IdColumns> named_id_columns(const SampleRow& row);

/// Whether two cells such as "u" and "v", or "user1" and "user2", could be column names. They could
/// be ids as well, so the rows below must decide.
bool could_name_id_columns(std::string_view first, std::string_view second);

/// Whether the names are "id2" and "id1" or the like, in that order.
bool are_numbered_backwards(std::string_view first, std::string_view second);

/// Whether every cell is a usual column name, with at least one for ids and one for an attribute
/// such as "weight".
bool names_ids_and_attributes(const SampleRow& row);

/// Whether a column of this name, such as "weight", describes a link.
bool names_attribute_column(std::string_view name);

/// Whether a column of this name numbers the rows, as pandas, R and spreadsheets add it.
bool names_index_column(std::string_view name);

}  // namespace wormpath
