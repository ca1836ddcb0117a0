// Summarizes what the columns of a table hold, for the rule that chooses the columns of nodes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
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
  /// The range of the values, if they are whole numbers.
  double least = std::numeric_limits<double>::max();
  double greatest = std::numeric_limits<double>::lowest();
  /// A bit for each class of characters that most cells contain, such as digits or capitals,
  /// and one for cells that are all a single character.
  unsigned style = 0;
  bool counts_rows = false;
  bool has_unix_times = false;

  bool is_text() const { return kind > ValueKind::integers; }
  bool could_be_nodes() const { return kind >= ValueKind::integers; }
  /// Whether most cells repeat the one above, as the sources of a sorted edge list do.
  bool has_runs() const { return changes * 2 <= filled; }
  std::size_t shared_with(const ColumnProfile& other) const;
  /// Returns the Jaccard index of the two ranges, or 0 unless both columns hold whole numbers.
  double range_overlap(const ColumnProfile& other) const;
};

using Profiles = std::vector<ColumnProfile>;

/// Whether `column` evidently describes the rows, if `first` and `last` are the columns of nodes.
bool is_attribute(const ColumnProfile& column, const ColumnProfile& first,
                  const ColumnProfile& last);

/// Describes the columns that have a value in `data`. The result points into `header`.
Profiles profile_columns(const Header& header, Sample data);

}  // namespace wormpath
