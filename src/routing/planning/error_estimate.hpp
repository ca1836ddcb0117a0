// The statistics of an audit. The "error" of a path is the number of hops by which it is longer
// than the shortest.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>

#include "wormpath/router.hpp"

namespace wormpath {

/// What is known about one pair of a batch.
struct AuditedPair {
  /// The length of the path that the user gets. It is empty if the pair has none.
  std::optional<std::uint32_t> length;
  /// The length of its path when the sample was drawn, if that path was not proven shortest.
  std::optional<std::uint32_t> unproven_length;
  std::uint32_t least_distance = 0;
  std::uint32_t most_distance = std::numeric_limits<std::uint32_t>::max();
  bool is_sampled = false;

  /// Records further bounds on the pair's true distance.
  void narrow(std::uint32_t least, std::uint32_t most) {
    most_distance = std::min(most_distance, most);
    least_distance = std::min(most_distance, std::max(least_distance, least));
  }
};

/// Estimates the errors of all paths from those of the sampled ones, which must be a uniform sample
/// of the pairs that have an `unproven_length`. It sets the report's two estimates, and `proven`,
/// `unproven`, `checked` and `solved`.
AuditReport estimate_errors(std::span<const AuditedPair> pairs);

}  // namespace wormpath
