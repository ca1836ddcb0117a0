// The stage of a planned batch that proves pairs for as long as all of them seem to fit the budget.
#pragma once

#include <cstddef>
#include <cstdint>

#include "routing/planning/planned_batch.hpp"
#include "routing/planning/tuning.hpp"

namespace wormpath {

/// What exact search cost on the first pairs of a batch.
struct ExactTrial {
  std::size_t pairs = 0;  ///< The pairs that were tried. The last one may have been cut off.
  std::uint64_t requests = 0;
  /// The cost of exact search is assumed to grow as the number of pairs to this power.
  double cost_exponent = 1;

  /// Estimates the cost of one more pair, once exact search has spent `spent` requests in all.
  double marginal_cost(double spent) const;
};

/// How long exact search continues although it seems too costly.
struct TrialAllowance {
  /// Its cost may be this many standard deviations above what would fit.
  double deviations = tuning::deviations;
  double requests = 0;  ///< It may spend this many requests whatever they show.
};

/// Runs exact search in input order, until the cost so far shows that the other pairs are unlikely
/// to fit the budget.
ExactTrial prove_while_all_fit(PlannedBatch& batch, const TrialAllowance& allowance = {});

/// Runs exact search on every unfinished pair until its path is within `slack` hops of the
/// shortest, or the budget ends. No pair can take the requests of all others.
void prove_in_rounds(PlannedBatch& batch, std::uint32_t slack);

}  // namespace wormpath
