// The chance of an unseen edge between two nodes is roughly proportional to the product of their
// degrees. So the gain of a page is its number of entries times the total degree in the other ball,
// and the gain of a test is the node's degree times the degrees of the few nodes that it is tested
// against. As a result, pages win for ordinary nodes and tests win for hubs, with no special rule
// for either.
#include "routing/stepping/step_builder.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

std::vector<StepOption> StepBuilder::options(const ProofPlan* plan, StepScope scope) {
  std::vector<StepOption> all;
  for (const int side : {0, 1}) add_options(side, plan, scope, all);
  return all;
}

void StepBuilder::add_options(int side, const ProofPlan* plan, StepScope scope,
                              std::vector<StepOption>& options) {
  const bool plan_only = scope == StepScope::plan_only;
  std::size_t testers = 0;
  std::size_t planned_testers = 0;
  std::vector<Node> others;
  for (const FrontierCandidate& candidate : candidates_[side]) {
    std::optional<Step::Kind> planned;
    if (plan != nullptr && plan->side == side && plan->work.contains(candidate.node))
      planned = plan->work.at(candidate.node);
    if (!planned && plan_only) continue;
    const double other_side = candidates_.opposite_weight(side, candidate);
    const auto add = [&](Step::Kind kind, double gain) {
      if (planned != kind && (plan_only || gain == 0)) return;
      if (planned == kind) gain *= step_tuning::plan_bonus;
      options.push_back({gain, side, &candidate, kind, planned == kind});
    };
    const auto estimate = estimator_.estimate_read(BoundSearch::query(side, candidate.node));
    if (estimate.list)
      add(Step::Kind::read,
          candidate.weight * estimate.share * other_side * bound_search_.reuse[side] *
              (knowledge_.paired() == Edges::mutual ? step_tuning::mutual_page_bonus : 1));
    if (knowledge_.steps().tariff().tests_at_once == 0 ||
        knowledge_.steps().tariff().testers_at_once > 1 ||
        (planned == Step::Kind::test ? planned_testers++ : testers) >= step_tuning::max_testers)
      continue;
    others.clear();
    const double weight = fill_test(side, candidate.node, longest_ - 1 - candidate.depth, others);
    // Unless a proof needs it, a test of a single link is worth less than a page that grows the
    // ball.
    const std::size_t fewest =
        plan == nullptr && estimate.list
            ? std::min<std::size_t>(2, knowledge_.steps().tariff().tests_at_once)
            : 1;
    if (others.size() < fewest) continue;
    ++testers;
    add(Step::Kind::test, candidate.weight * weight / knowledge_.steps().tariff().requests_a_test);
  }
}

Step StepBuilder::step_for(const StepOption& option) {
  const Query query = BoundSearch::query(option.side, option.candidate->node);
  if (option.kind == Step::Kind::read)
    return estimator_.read(*estimator_.estimate_read(query).list);
  Step test{Step::Kind::test, query};
  fill_test(option.side, query.node, longest_ - 1 - option.candidate->depth, test.others);
  test.query = test_direction(option.side, query.node, test.others.front());
  fill_spare_slots(test);
  return test;
}

Step StepBuilder::count_step(std::vector<Node> nodes, int side) {
  const std::size_t most = knowledge_.steps().tariff().counts_at_once;
  nodes.resize(std::min(nodes.size(), most));
  for (const bool boundary_only : {true, false}) {
    for (const int each : {side, 1 - side}) {
      for (const FrontierCandidate& candidate : candidates_[each]) {
        if (nodes.size() == most) break;
        if ((!boundary_only || (candidate.depth == bound_search_.radius(each) &&
                                bound_search_.chance(each, candidate.node) == 1)) &&
            estimator_.lacks_counts(candidate.node) &&
            std::ranges::count(nodes, candidate.node) == 0)
          nodes.push_back(candidate.node);
      }
    }
  }
  return {Step::Kind::count, {}, std::move(nodes)};
}

double StepBuilder::fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others) {
  double weight = 0;
  for (const FrontierCandidate& candidate : candidates_[1 - side]) {
    if (others.size() >= knowledge_.steps().tariff().tests_at_once) break;
    if (candidate.depth > reach || !knowledge_.steps().can_test(node, candidate.node) ||
        knowledge_.evidence().rules_out(BoundSearch::query(side, node), candidate.node) ||
        std::ranges::count(others, candidate.node) > 0 ||
        knowledge_.evidence().edge(BoundSearch::query(side, node), candidate.node) !=
            LinkStatus::unknown)
      continue;
    others.push_back(candidate.node);
    weight += candidate.weight;
  }
  return weight;
}

void StepBuilder::fill_spare_slots(Step& test) {
  if (test.kind != Step::Kind::test || !knowledge_.steps().tariff().tests_both_ways) return;
  const Node node = test.query.node;
  for (const int side : {0, 1}) {
    const Ball& ball = bound_search_.ball(side);
    if (!ball.contains(node)) continue;
    const std::uint32_t depth = ball.depth_of(node);
    const auto add_if_unconfirmed = [&](Node other) {
      const bool one_link_known = knowledge_.evidence().link(node, other).present() ||
                                  knowledge_.evidence().link(other, node).present();
      if (one_link_known && knowledge_.evidence().edge({node}, other) == LinkStatus::unknown &&
          knowledge_.steps().can_test(node, other) && std::ranges::count(test.others, other) == 0)
        test.others.push_back(other);
    };
    if (knowledge_.paired() == Edges::mutual && depth > 0) {
      for (const Node parent : ball.layer(depth - 1)) {
        if (test.others.size() < knowledge_.steps().tariff().tests_at_once)
          add_if_unconfirmed(parent);
      }
    }
    for (const FrontierCandidate& candidate : candidates_[side]) {
      if (test.others.size() < knowledge_.steps().tariff().tests_at_once &&
          bound_search_.chance(side, candidate.node) < 1 && ball.parent(candidate.node) == node)
        add_if_unconfirmed(candidate.node);
    }
  }
  for (const int side : {0, 1}) {
    const Ball& ball = bound_search_.ball(side);
    if (!ball.contains(node)) continue;
    if (ball.depth_of(node) < longest_)
      fill_test(side, node, longest_ - 1 - ball.depth_of(node), test.others);
    fill_test(side, node, infinite_length, test.others);
  }
}

Query StepBuilder::test_direction(int side, Node node, Node other) const {
  if (!knowledge_.paired() || knowledge_.steps().tariff().tests_both_ways)
    return BoundSearch::query(side, node);
  const bool out_is_known = knowledge_.evidence().link(node, other).status != LinkStatus::unknown;
  return {node, out_is_known ? Direction::in : Direction::out};
}

}  // namespace wormpath
