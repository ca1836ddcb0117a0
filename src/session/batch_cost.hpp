#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wormpath/router.hpp"

namespace wormpath {

/// Says how the cost of a batch is likely to be spread over its pairs, so that BatchForecast can
/// extrapolate from the first ones. A pair costs less the more often its source and its target have
/// come up before, and all pairs cost less as the cache fills. The requests themselves are measured
/// in each run. `./run bench forecast` checks the result.
class BatchCostCurve {
 public:
  /// How the pairs are answered.
  enum class Search : std::uint8_t { steps, whole_lists, through_core };

  BatchCostCurve(std::span<const Inquiry> inquiries, const OracleTraits& traits, Search search);

  /// Returns a number that is proportional to the expected cost of the first `pairs` pairs.
  double cost_of_first(std::size_t pairs) const;

 private:
  double cache_exponent_;
  std::vector<double> weights_;  ///< Element n is the sum of the first n pairs' weights.
};

}  // namespace wormpath
