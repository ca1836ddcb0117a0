// Finds the title rows and the header row at the top of an edge list, for `detect_layout`.
#pragma once

#include <cstddef>
#include <optional>

#include "formats/sample.hpp"

namespace wormpath {

inline constexpr std::size_t max_title_rows = 8;

/// The rows above the data: any number of titles, and then at most one header.
struct Heading {
  std::size_t title_rows = 0;
  bool has_header = false;

  std::size_t row_count() const { return title_rows + (has_header ? 1 : 0); }
};

/// Finds the rows above the data. `header` is set if the user has said whether there is a header.
/// Throws Error if a row could be either a header or data.
Heading find_heading(const RowReader& reader, Sample rows, char delimiter,
                     std::optional<bool> header);

}  // namespace wormpath
