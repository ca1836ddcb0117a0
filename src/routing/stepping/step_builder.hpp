#pragma once

#include <cstdint>
#include <vector>

#include "routing/stepping/cost_estimator.hpp"
#include "routing/stepping/frontier_candidates.hpp"
#include "routing/stepping/proof_plan.hpp"

namespace wormpath {

/// A step that could be taken at one candidate, with its gain, which is a score for how likely it
/// is to reveal a path, per request.
struct StepOption {
  double gain = 0;
  int side = 0;
  const FrontierCandidate* candidate = nullptr;
  Step::Kind kind = Step::Kind::read;
  bool planned = false;  ///< Whether the step is part of the ProofPlan.
};

/// Whether steps that are not part of the ProofPlan may be chosen.
enum class StepScope : std::uint8_t { any, plan_only };

/// The steps to take next.
struct StepChoice {
  std::vector<Step> steps;
  bool follows_plan = true;
  /// The gain of the best option.
  double gain = 0;
};

/// Lists the steps that are possible at the frontier candidates, and fills a step with nodes.
/// StepChooser, BulkStepChooser and MeetingSteps use it. It makes no request.
class StepBuilder {
 public:
  StepBuilder(Knowledge& knowledge, const FrontierCandidates& candidates)
      : knowledge_(knowledge),
        estimator_(knowledge),
        candidates_(candidates),
        bound_search_(candidates.bound_search()),
        longest_(candidates.longest()) {}

  /// Returns the options of both sides, unsorted. `plan` may be null.
  std::vector<StepOption> options(const ProofPlan* plan, StepScope scope);
  Step step_for(const StepOption& option);
  /// Builds a step that asks for the counts of `nodes`. Spare room goes to other candidates without
  /// counts, first to those on the boundaries, and `side` is preferred.
  Step count_step(std::vector<Node> nodes, int side);

  /// Appends to `others` the opposite side's candidates of the highest weight, no deeper than
  /// `reach`, whose edge to `node` is unknown, until the test is full. Returns the weight that it
  /// added.
  double fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others);
  /// Adds useful nodes to a test that has room left, which costs nothing. It leaves other kinds of
  /// step unchanged.
  void fill_spare_slots(Step& test);
  /// Returns the list of `node` that a test against `other` should ask about.
  Query test_direction(int side, Node node, Node other) const;

 private:
  void add_options(int side, const ProofPlan* plan, StepScope scope,
                   std::vector<StepOption>& options);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  const FrontierCandidates& candidates_;
  const BoundSearch& bound_search_;
  std::uint32_t longest_;
};

}  // namespace wormpath
