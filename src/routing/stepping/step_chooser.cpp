#include "routing/stepping/step_chooser.hpp"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "routing/stepping/step_tuning.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

StepChoice StepChooser::choose(const ProofPlan* plan, StepScope scope, std::size_t most) {
  std::vector<StepOption> options = builder_.options(plan, scope);
  if (options.empty()) return {};
  std::ranges::stable_sort(options, std::greater(), &StepOption::gain);
  const StepOption& best = options.front();
  StepChoice choice{{}, best.planned, best.gain};
  if (auto step = preliminary_step(best)) {
    choice.steps.push_back(std::move(*step));
    return choice;
  }
  const auto is_unconfirmed = [&](const StepOption& option) {
    return bound_search_.chance(option.side, option.candidate->node) < 1;
  };
  for (const StepOption& option : options) {
    const Node node = option.candidate->node;
    // Further steps are taken only as long as they resemble the best one.
    if (!choice.steps.empty() &&
        (choice.steps.size() == most || option.planned != best.planned ||
         estimator_.lacks_counts(node) || is_unconfirmed(option) != is_unconfirmed(best)))
      break;
    const auto same_node = [&](const Step& step) { return step.query.node == node; };
    if (std::ranges::none_of(choice.steps, same_node))
      choice.steps.push_back(builder_.step_for(option));
  }
  return choice;
}

// Before a request is spent on one node, a test or count that covers many may show that it is not
// needed.
std::optional<Step> StepChooser::preliminary_step(const StepOption& option) {
  const Node node = option.candidate->node;
  if (auto step = confirm(option.side, node)) return step;
  if (!estimator_.lacks_counts(node)) return std::nullopt;
  Step step = builder_.count_step({node}, option.side);
  return step.others.size() >= step_tuning::min_nodes_to_count ? std::optional(std::move(step))
                                                               : std::nullopt;
}

std::optional<Step> StepChooser::confirm(int side, Node node) {
  if (bound_search_.chance(side, node) == 1) return std::nullopt;
  const Ball& ball = bound_search_.ball(side);
  while (bound_search_.chance(side, ball.parent(node)) < 1) node = ball.parent(node);
  const Node parent = ball.parent(node);
  UnconfirmedEdges unconfirmed(knowledge_);
  unconfirmed.add(BoundSearch::query(side, parent), node, 1);
  if (unconfirmed.empty()) return std::nullopt;
  double heaviest = 0;
  for (const FrontierCandidate& candidate : candidates_[side]) {
    if (candidate.node == node || ball.parent(candidate.node) != parent ||
        bound_search_.chance(side, candidate.node) == 1)
      continue;
    heaviest = std::max(heaviest, candidate.weight);
    unconfirmed.add(BoundSearch::query(side, parent), candidate.node,
                    1 + 1e-6 * candidate.weight / heaviest);
  }
  auto choice = unconfirmed.best_step(UnconfirmedEdges::Focus::first_edge);
  // The step must decide more nodes per request than reading those nodes one by one would.
  if (!choice || choice->value < 2) return std::nullopt;
  builder_.fill_spare_slots(choice->step);
  return std::move(choice->step);
}

}  // namespace wormpath
