// The distribution of a batch's path lengths, for the terminal and for the HTML report.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "wormpath/results.hpp"

namespace wormpath {

/// The pairs whose path has a length from `first` to `last`.
struct LengthBin {
  std::size_t first = 0;
  std::size_t last = 0;
  std::uint64_t pairs = 0;
  std::uint64_t proven = 0;

  /// Returns a label such as "3" or "20-39".
  std::string label() const;
};

/// Each bin holds one length, unless paths of hundreds of hops would make the histogram too long.
std::vector<LengthBin> length_bins(const AnswerCounts& counts);

/// Returns a phrase such as "5 pairs: 4 found (3 proven shortest), 1 undecided".
std::string describe_statuses(const AnswerCounts& counts);

}  // namespace wormpath
