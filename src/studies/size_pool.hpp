// People with long lists are close to everybody. A study learns the lengths of many more people's
// lists than it proves pairs for, and corrects its sample for being larger or smaller than they
// are.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "wormpath/steps.hpp"

namespace wormpath {

/// The logarithms of one more than the numbers of follows and of followers, in that order.
using Sizes = std::array<double, 2>;

/// Returns nothing if neither count is known. If only one is, it stands for both.
std::optional<Sizes> sizes_of(const Counts& counts);

/// An estimate of the mean Sizes in a population.
struct MeanSizes {
  Sizes mean{};
  std::array<Sizes, 2> covariance{};  ///< The covariance of `mean`, not of the people's sizes.
};

/// Collects the sizes of everybody whom a study has found eligible, whether or not they are in a
/// pair.
class SizePool {
 public:
  /// Adds people who were drawn together, and independently of all others.
  void add_draw(std::span<const std::optional<Sizes>> people);

  std::uint64_t people() const { return people_; }
  /// `sampled_fraction` is the part of the population that the pool holds. Returns nothing if
  /// anybody's sizes are unknown, or the pool has fewer than two draws.
  std::optional<MeanSizes> estimate(double sampled_fraction) const;

 private:
  std::uint64_t draws_ = 0;
  std::uint64_t people_ = 0;
  bool lacks_sizes_ = false;
  // These are sums over the draws. A draw has a count of people, and a total of their sizes.
  double count_squared_ = 0;
  Sizes total_{};
  Sizes total_by_count_{};
  std::array<Sizes, 2> total_by_total_{};
};

}  // namespace wormpath
