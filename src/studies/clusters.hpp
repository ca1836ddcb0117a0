#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "studies/sample.hpp"

namespace wormpath {

/// Knows which pairs of a sample depend on each other (see SampledPair::clusters), and computes the
/// sums from which the variance of a mean follows. The functions take a number for each pair.
class Clusters {
 public:
  explicit Clusters(std::span<const SampledPair> pairs);

  /// Returns the sum of all products of 2 or 3 values whose pairs are in one cluster. A pair may be
  /// repeated, and each order counts. For residuals, products of 2 give the dyadic-robust estimate
  /// of the variance of their sum, and products of 3 estimate its third cumulant.
  double sum_of_products(std::span<const double> values, int factors = 2) const;

  /// Returns how many independent pairs the counted ones are worth at the least, which is half the
  /// number of their people if those are all in equally many. `counted` holds zeros and ones.
  double independent_pairs(std::span<const double> counted) const;

 private:
  /// A pair that is in clusters, with the position of each of its sums.
  struct Member {
    std::size_t pair = 0;
    std::array<std::size_t, 2> clusters{};
    std::size_t both = 0;  ///< This sum is over the pairs that are in both of those clusters.
  };

  /// Returns the sum of the clusters' totals, each raised to the power of 2 or 3.
  double sum_over_clusters(std::span<const double> values, int power) const;

  std::vector<Member> members_;
  std::size_t clusters_ = 0;
  std::size_t intersections_ = 0;
};

}  // namespace wormpath
