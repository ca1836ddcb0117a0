// Summarizes what the columns of a table hold, for the rule that chooses the columns of nodes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/column_names.hpp"
#include "formats/header.hpp"

namespace wormpath {

/// What all the cells of a column look like, apart from missing values.
enum class ValueKind : std::uint8_t {
  flags,
  dates,
  measurements,  ///< Numbers that are not all whole.
  integers,
  addresses,  ///< Text that always contains "@" or "://".
  phrases,    ///< Text that mostly contains spaces.
  words,      ///< Any other text.
};

struct ColumnProfile {
  std::size_t index = 0;
  std::string_view heading{};
  HeadingKind heading_kind = HeadingKind::unknown;
  ValueKind kind = ValueKind::words;
  /// The different values, in lower case and without a leading "@". Lists contribute their items.
  std::unordered_set<std::string> values{};
  std::size_t filled = 0;   ///< The number of cells that are not empty.
  std::size_t changes = 0;  ///< How often a cell differs from the one above it.
  std::size_t longest = 0;  ///< The length of the longest cell.
  bool counts_rows = false;
  bool has_unix_times = false;

  bool is_text() const { return kind > ValueKind::integers; }
  bool could_be_nodes() const { return kind >= ValueKind::integers; }
  std::size_t shared_with(const ColumnProfile& other) const;
};

/// Describes the columns that have a value in `data`. The result points into `header`.
std::vector<ColumnProfile> profile_columns(const Header& header, Sample data);

}  // namespace wormpath
