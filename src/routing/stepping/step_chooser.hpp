#pragma once

#include <cstddef>
#include <optional>

#include "routing/stepping/step_builder.hpp"

namespace wormpath {

/// Chooses StepSearch's next steps on an API where a request reads one list. It makes no request.
class StepChooser {
 public:
  StepChooser(Knowledge& knowledge, const FrontierCandidates& candidates)
      : knowledge_(knowledge),
        estimator_(knowledge),
        builder_(knowledge, candidates),
        candidates_(candidates),
        bound_search_(candidates.bound_search()) {}

  /// Returns up to `most` steps, best first. Steps of `plan`, which may be null, are preferred.
  StepChoice choose(const ProofPlan* plan, StepScope scope, std::size_t most);

 private:
  std::optional<Step> preliminary_step(const StepOption& option);
  /// Returns a step that decides whether the node, and several of its siblings, really are in the
  /// ball.
  std::optional<Step> confirm(int side, Node node);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  StepBuilder builder_;
  const FrontierCandidates& candidates_;
  const BoundSearch& bound_search_;
};

}  // namespace wormpath
