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

  /// Returns the sum of the products of the values of every two dependent pairs, in both orders,
  /// and of each pair with itself. For residuals, that is the dyadic-robust estimate of the
  /// variance of their sum.
  double sum_of_products(std::span<const double> values) const;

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

  double sum_of_squared_totals(std::span<const double> values) const;

  std::vector<Member> members_;
  std::size_t clusters_ = 0;
  std::size_t intersections_ = 0;
};

}  // namespace wormpath
