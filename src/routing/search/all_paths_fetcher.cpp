#include "routing/search/all_paths_fetcher.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "routing/stepping/bound_search.hpp"
#include "routing/stepping/step_tuning.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

namespace {

// Every step of a plan is needed, so many can be taken before the proof is checked again.
constexpr std::size_t steps_per_round = 32;

}  // namespace

Stop AllPathsFetcher::fetch(Node source, Node target, std::uint32_t length) {
  Stop stop = Stop::none;
  while (stop == Stop::none && !proof_.is_proven(source, target, length)) {
    if (knowledge_.has_steps()) knowledge_.steps().reload_tariff(gateway_.requests_left());
    const std::optional<Plan> plan = choose_plan();
    if (!knowledge_.has_steps()) {
      const std::vector<Query> lists = lists_to_fetch(plan);
      if (lists.empty()) break;
      stop = gateway_.fetch(lists);
      continue;
    }
    std::vector<Step> steps = plan ? steps_for(*plan) : std::vector<Step>();
    if (steps.empty()) steps = steps_to_decide(proof_.unconfirmed_edges(), 0);
    if (steps.empty()) break;
    stop = gateway_.take(steps);
  }
  return stop;
}

// If the cheaper side is blocked, the other side could crawl the whole network. So unless that side
// is cheap too, the blocked side is read as far as possible, which finds most of the paths but
// proves nothing.
std::optional<AllPathsFetcher::Plan> AllPathsFetcher::choose_plan() {
  if (proof_.crossings_decided() || proof_.gap() == 0) return std::nullopt;
  std::array plans{plan_for(0), plan_for(1)};
  if (plans[1].cost < plans[0].cost) std::swap(plans[0], plans[1]);
  const bool other_will_do = !plans[0].can_finish && plans[1].can_finish &&
                             plans[1].cost <= step_tuning::blocked_side.plan;
  return std::move(plans[other_will_do ? 1 : 0]);
}

AllPathsFetcher::Plan AllPathsFetcher::plan_for(int side) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  const std::vector<Node>& others = proof_.boundary(1 - side);
  const bool may_test =
      knowledge_.has_steps() && proof_.gap() == 1 && !proof_.has_gone_node(1 - side) &&
      std::ranges::all_of(others, [&](Node other) { return knowledge_.steps().can_test(other); });
  Plan plan{.side = side, .can_finish = !proof_.has_gone_node(side)};
  for (const Node node : proof_.boundary(side)) {
    const Query own = BoundSearch::query(side, node);
    if (!knowledge_.has_steps()) {
      plan.can_finish = plan.can_finish && knowledge_.lists().fetchable(own);
      if (!knowledge_.lists().fetchable(own)) continue;
      plan.to_read.push_back(node);
      const std::uint64_t degree = knowledge_.length_hint(own).value_or(
          knowledge_.graph().edges(node, own.direction).size());
      plan.cost +=
          1 + std::floor(static_cast<double>(degree) / std::max(1U, knowledge_.traits().page_size));
      continue;
    }
    double tests = infinite_cost;
    if (may_test && knowledge_.steps().can_test(node)) {
      auto pairs = static_cast<std::ptrdiff_t>(others.size());
      if (!knowledge_.evidence().is_untouched(node))
        pairs = std::ranges::count_if(
            others, [&](Node other) { return proof_.is_undecided(side, node, other); });
      if (pairs == 0) continue;
      tests = tariff.requests_a_test *
              std::ceil(static_cast<double>(pairs) / static_cast<double>(tariff.tests_at_once)) /
              static_cast<double>(tariff.testers_at_once);
    }
    const CostEstimator::ReadEstimate estimate = estimator_.estimate_read(own);
    if (tests < estimate.cost_to_close) {
      plan.to_test.push_back(node);
      plan.cost += tests;
    } else if (estimate.cost_to_close < infinite_cost) {
      plan.to_read.push_back(node);
      plan.cost += estimate.cost_to_close;
    } else {
      plan.can_finish = false;
    }
  }
  return plan;
}

std::vector<Step> AllPathsFetcher::steps_for(const Plan& plan) {
  // A node that turns out not to be in the ball needs no further work, and one step can show that
  // for many nodes.
  std::vector<UnconfirmedEdge> parent_edges;
  for (const auto* nodes : {&plan.to_read, &plan.to_test}) {
    for (const Node node : *nodes) {
      const Node parent = proof_.ball(plan.side).parent(node);
      if (parent != node && proof_.is_undecided(plan.side, parent, node))
        parent_edges.emplace_back(BoundSearch::query(plan.side, parent), node);
    }
  }
  const std::size_t lists_at_once = knowledge_.steps().tariff().lists_at_once;
  std::vector<Step> steps =
      lists_at_once > 1 ? std::vector<Step>() : steps_to_decide(parent_edges, 2);
  if (!steps.empty()) return steps;
  const std::size_t most = lists_at_once > 1 ? lists_at_once : steps_per_round;
  for (const Node node : plan.to_read) {
    if (steps.size() < most)
      steps.push_back(
          estimator_.read(*estimator_.estimate_read(BoundSearch::query(plan.side, node)).list));
  }
  if (!steps.empty()) return steps;
  for (std::size_t i = 0; i < plan.to_test.size() && steps.size() < steps_per_round;
       i += knowledge_.steps().tariff().testers_at_once)
    steps.push_back(test_of(plan.side, std::span(plan.to_test).subspan(i)));
  return steps;
}

Step AllPathsFetcher::test_of(int side, std::span<const Node> nodes) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  Step test{Step::Kind::test, BoundSearch::query(side, nodes.front())};
  for (const Node other : proof_.boundary(1 - side)) {
    if (test.others.size() < tariff.tests_at_once &&
        proof_.is_undecided(side, nodes.front(), other))
      test.others.push_back(other);
  }
  if (knowledge_.paired() && !tariff.tests_both_ways) {
    const bool out_is_known =
        knowledge_.evidence().link(nodes.front(), test.others.front()).status !=
        LinkStatus::unknown;
    test.query.direction = out_is_known ? Direction::in : Direction::out;
  }
  const auto alongside = nodes.subspan(1, std::min(nodes.size(), tariff.testers_at_once) - 1);
  test.alongside.assign(alongside.begin(), alongside.end());
  return test;
}

std::vector<Step> AllPathsFetcher::steps_to_decide(std::span<const UnconfirmedEdge> unconfirmed,
                                                   double min_value) {
  const auto best_for = [&](std::span<const UnconfirmedEdge> some) {
    UnconfirmedEdges edges(knowledge_);
    for (const auto& [own, neighbor] : some) edges.add(own, neighbor, 1);
    return edges.best_step();
  };
  auto best = best_for(unconfirmed);
  if (!best || best->value < min_value) return {};
  std::vector<Step> steps{std::move(best->step)};
  for (const UnconfirmedEdge& edge : unconfirmed) {
    if (steps.size() >= knowledge_.steps().tariff().lists_at_once ||
        steps[0].kind != Step::Kind::read)
      break;
    auto extra = best_for({&edge, 1});
    if (extra && extra->step.kind == Step::Kind::read &&
        std::ranges::count(steps, extra->step.query, &Step::query) == 0)
      steps.push_back(std::move(extra->step));
  }
  return steps;
}

std::vector<Query> AllPathsFetcher::lists_to_fetch(const std::optional<Plan>& plan) const {
  std::vector<Query> lists;
  for (const Node node : plan ? plan->to_read : std::vector<Node>())
    lists.push_back(BoundSearch::query(plan->side, node));
  for (const auto& [own, neighbor] : proof_.unconfirmed_edges()) {
    if (lists.empty() && knowledge_.lists().fetchable({neighbor})) lists.push_back({neighbor});
    if (lists.empty() && knowledge_.lists().fetchable(own)) lists.push_back(own);
  }
  return lists;
}

}  // namespace wormpath
