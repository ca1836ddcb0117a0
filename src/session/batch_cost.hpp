#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath {

/// Extrapolates the requests of a batch from those of its first pairs, for BatchForecast.
///
/// The requests so far are split in two. The *usual* part is what each pair cost, up to the cost
/// that most pairs stay within. It recurs with every new source or target, and is lower for a pair
/// whose other end has come up before. The *excess* of the most expensive pairs goes to exploring
/// around their ends, which later pairs with the same ends find in the cache. Both parts also fall
/// slowly as the cache fills. `./run bench forecast` checks the result.
class BatchCost {
 public:
  /// How the pairs are answered.
  enum class Search : std::uint8_t { steps, whole_lists, through_core };

  /// The first `free_pairs` inquiries cost nothing, as in a run that is resumed, and so say nothing
  /// about the rest.
  BatchCost(std::span<const Inquiry> inquiries, std::size_t free_pairs, const OracleTraits& traits,
            Search search);

  /// Records the requests of the next pair after the free ones.
  void add(std::uint64_t requests);
  /// The number of pairs that have been added.
  std::size_t sample() const { return answered_ - free_pairs_; }
  std::uint64_t spent() const { return spent_; }
  /// Whether enough pairs have been added for `total` to be worth announcing.
  bool has_full_sample() const;
  /// Estimates the requests for the whole batch.
  double total() const;

 private:
  /// Element n is the sum of the weights of the first n pairs.
  using Weights = std::vector<double>;

  /// Returns the expected cost of the whole batch, as a multiple of that of the sample.
  double growth(const Weights& weights) const;

  Search search_;
  std::size_t free_pairs_;
  std::size_t answered_;
  std::size_t ends_ = 0;  ///< The number of different sources and targets.
  std::uint64_t spent_ = 0;
  std::map<std::uint64_t, std::size_t> pairs_by_cost_;
  Weights usual_{0};
  Weights excess_{0};
};

}  // namespace wormpath
