#pragma once

#include <cstddef>
#include <optional>

#include "formats/sample.hpp"

namespace wormpath {

inline constexpr std::size_t max_title_rows = 8;

/// What stands above the data: titles, then perhaps a header.
struct Heading {
  std::size_t title_rows = 0;
  bool has_header = false;

  std::size_t row_count() const { return title_rows + (has_header ? 1 : 0); }
};

/// `header` is the user's word on whether there is one. Throws Error if a row could be either a
/// heading or data.
Heading find_heading(const RowReader& reader, Sample rows, char delimiter,
                     std::optional<bool> header);

}  // namespace wormpath
