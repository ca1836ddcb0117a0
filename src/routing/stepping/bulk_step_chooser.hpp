#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "routing/stepping/step_builder.hpp"

namespace wormpath {

/// Chooses StepSearch's next request on an API where one request reads many lists. The best step
/// decides what kind of request is made, and the next best steps of that kind fill it. It makes no
/// request.
class BulkStepChooser {
 public:
  BulkStepChooser(Knowledge& knowledge, const FrontierCandidates& candidates)
      : knowledge_(knowledge),
        builder_(knowledge, candidates),
        candidates_(candidates),
        bound_search_(candidates.bound_search()),
        longest_(candidates.longest()) {}

  /// Returns the steps of one request. Steps of `plan`, which may be null, are preferred.
  StepChoice choose(const ProofPlan* plan, StepScope scope);
  /// Returns a read of `list`, followed by the reads that best fill the rest of its request.
  std::vector<Step> fill_request(Query list);

 private:
  /// Returns all options, best first. With StepScope::plan_only, those of the plan come before all
  /// others.
  std::vector<StepOption> ranked_options(const ProofPlan* plan, StepScope scope);
  /// Returns the best test of several nodes of `side` against several of the other side, and its
  /// gain.
  std::pair<Step, double> best_bulk_test(int side, const ProofPlan* plan);

  Knowledge& knowledge_;
  StepBuilder builder_;
  const FrontierCandidates& candidates_;
  const BoundSearch& bound_search_;
  std::uint32_t longest_;
};

}  // namespace wormpath
