#include "routing/search/all_paths_fetcher.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <utility>

#include "graph/pairing.hpp"
#include "routing/stepping/bound_search.hpp"
#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/step_tuning.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

namespace {

// Every step of a plan is needed, so many can be taken before the proof is checked again.
constexpr std::size_t steps_per_round = 32;

}  // namespace

// The lists that a pair needs lie the further from its ends the longer its paths are. So only the
// later pairs that are as far apart will use them, and the earlier pairs show how many those are.
void AllPathsFetcher::estimate_reuse(std::uint32_t length) {
  ++inquiries_by_length_[length];
  double all = 1;
  double as_long = 0;
  for (const auto& [each, inquiries] : inquiries_by_length_) {
    all += static_cast<double>(inquiries);
    if (each >= length) as_long += static_cast<double>(inquiries);
  }
  for (const int side : {0, 1}) reuse_[side] = 1 + (gateway_.reuse[side] - 1) * as_long / all;
}

Stop AllPathsFetcher::fetch(Node source, Node target, std::uint32_t length) {
  estimate_reuse(length);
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
    if (steps.empty()) steps = steps_to_confirm_paths();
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
  if (plans[1].discounted_cost < plans[0].discounted_cost) std::swap(plans[0], plans[1]);
  const bool other_will_do = !plans[0].can_finish && plans[1].can_finish &&
                             plans[1].cost <= step_tuning::blocked_side.plan;
  return std::move(plans[other_will_do ? 1 : 0]);
}

AllPathsFetcher::Plan AllPathsFetcher::plan_for(int side) {
  if (!knowledge_.has_steps()) return plan_whole_lists(side);
  Plan plan = plan_steps(side, 1);
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  if (proof_.gap() > 1 || tariff.tests_at_once == 0 || tariff.lists_at_once > 1) return plan;
  // Confirming the other boundary takes about one test of each node, and makes it smaller.
  const std::vector<Node>& others = proof_.boundary(1 - side);
  double unconfirmed = 0;
  double expected = 0;
  for (const Node other : others) {
    const double chance = chance_in_ball(1 - side, other);
    unconfirmed += static_cast<double>(chance < 1);
    expected += chance;
  }
  if (unconfirmed == 0) return plan;
  Plan smaller = plan_steps(side, expected / static_cast<double>(others.size()));
  const double confirming = unconfirmed / static_cast<double>(tariff.tests_at_once);
  smaller.cost += confirming;
  smaller.discounted_cost += confirming / reuse_[1 - side];
  smaller.other_boundary = OtherBoundary::confirmed_first;
  return smaller.discounted_cost < plan.discounted_cost ? smaller : plan;
}

AllPathsFetcher::Plan AllPathsFetcher::plan_whole_lists(int side) {
  Plan plan{.side = side, .can_finish = !proof_.has_gone_node(side)};
  for (const Node node : proof_.boundary(side)) {
    const Query own = BoundSearch::query(side, node);
    plan.can_finish = plan.can_finish && knowledge_.lists().fetchable(own);
    if (!knowledge_.lists().fetchable(own)) continue;
    plan.to_read.push_back(node);
    const std::uint64_t degree =
        knowledge_.length_hint(own).value_or(knowledge_.graph().edges(node, own.direction).size());
    const double pages =
        1 + std::floor(static_cast<double>(degree) / std::max(1U, knowledge_.traits().page_size));
    plan.cost += pages;
    plan.discounted_cost += pages / reuse_[side];
  }
  return plan;
}

AllPathsFetcher::Plan AllPathsFetcher::plan_steps(int side, double share_in_ball) {
  const std::vector<Node>& others = proof_.boundary(1 - side);
  const bool may_test =
      proof_.gap() == 1 && !proof_.has_gone_node(1 - side) &&
      std::ranges::all_of(others, [&](Node other) { return knowledge_.steps().can_test(other); });
  const double reuse = reuse_[side];
  Plan plan{.side = side, .can_finish = !proof_.has_gone_node(side)};
  for (const Node node : proof_.boundary(side)) {
    const double reading = cost_of_reading(side, node);
    const double tests = may_test && knowledge_.steps().can_test(node)
                             ? cost_of_tests(side, node, share_in_ball, reading)
                             : infinite_cost;
    if (tests == 0) continue;
    if (std::min(tests, reading) == infinite_cost) {
      plan.can_finish = false;
      continue;
    }
    const bool reads = reading / reuse <= tests;
    // The cost of tests is an estimate, which may count pairs that the other side's lists have
    // decided.
    const auto is_undecided = [&](Node other) { return proof_.is_undecided(side, node, other); };
    if (!reads && std::ranges::none_of(others, is_undecided)) continue;
    (reads ? plan.to_read : plan.to_test).push_back(node);
    const double chance = chance_in_ball(side, node);
    plan.cost += chance * (reads ? reading : tests);
    plan.discounted_cost += chance * (reads ? reading / reuse : tests);
  }
  return plan;
}

// A list that is read for the last hop often leaves edges to confirm, which a test does not.
double AllPathsFetcher::cost_of_reading(int side, Node node) {
  const double pages = estimator_.estimate_read(BoundSearch::query(side, node)).cost_to_close;
  if (proof_.gap() > 1 || knowledge_.paired() != Edges::mutual) return pages;
  return pages +
         step_tuning::reciprocity / static_cast<double>(knowledge_.steps().tariff().lists_at_once);
}

double AllPathsFetcher::cost_of_tests(int side, Node node, double share_in_ball, double enough) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  const std::vector<Node>& others = proof_.boundary(1 - side);
  // With enough nodes on this side, the pairs that do not fill a test fill one from the other side.
  const bool tests_are_full = proof_.boundary(side).size() >= tariff.tests_at_once;
  const auto cost_of = [&](std::size_t pairs) {
    const double tests =
        share_in_ball * static_cast<double>(pairs) / static_cast<double>(tariff.tests_at_once);
    return tariff.requests_a_test * (tests_are_full ? tests : std::ceil(tests)) /
           static_cast<double>(tariff.testers_at_once);
  };
  if (knowledge_.evidence().is_untouched(node)) return cost_of(others.size());
  const std::size_t tested =
      std::min(others.size(), knowledge_.evidence().link_tests().pairs_of(node));
  if (const double least = cost_of(others.size() - tested); least > enough) return least;
  return cost_of(static_cast<std::size_t>(std::ranges::count_if(
      others, [&](Node other) { return proof_.is_undecided(side, node, other); })));
}

double AllPathsFetcher::chance_in_ball(int side, Node node) {
  const Node parent = proof_.ball(side).parent(node);
  if (knowledge_.paired() != Edges::mutual || parent == node ||
      !proof_.is_undecided(side, parent, node))
    return 1;
  return step_tuning::reciprocity * step_tuning::reciprocity_without_counts;
}

std::vector<Step> AllPathsFetcher::steps_for(const Plan& plan) {
  const std::size_t lists_at_once = knowledge_.steps().tariff().lists_at_once;
  std::vector<Node> nodes = plan.to_read;
  nodes.insert(nodes.end(), plan.to_test.begin(), plan.to_test.end());
  std::vector<Step> steps;
  if (lists_at_once == 1) steps = steps_to_confirm_nodes(plan.side, nodes);
  if (steps.empty()) steps = steps_to_count(plan);
  if (steps.empty()) steps = steps_to_read(plan.side, plan.to_read);
  if (steps.empty() && plan.other_boundary == OtherBoundary::confirmed_first)
    steps = steps_to_confirm_nodes(1 - plan.side, proof_.boundary(1 - plan.side));
  return steps.empty() ? steps_to_test(plan) : steps;
}

std::vector<Step> AllPathsFetcher::steps_to_read(int side, std::span<const Node> nodes) {
  const std::size_t lists_at_once = knowledge_.steps().tariff().lists_at_once;
  const std::size_t most = lists_at_once > 1 ? lists_at_once : steps_per_round;
  std::vector<Step> steps;
  for (const Node node : nodes.first(std::min(most, nodes.size())))
    steps.push_back(
        estimator_.read(*estimator_.estimate_read(BoundSearch::query(side, node)).list));
  return steps;
}

// A node that turns out not to be in the ball needs no further work, and one step can show that
// for many nodes with the same parent.
std::vector<Step> AllPathsFetcher::steps_to_confirm_nodes(int side, std::span<const Node> nodes) {
  std::map<std::uint32_t, UnconfirmedEdges> by_parent;
  const Ball& ball = proof_.ball(side);
  for (const Node node : nodes) {
    const Node parent = ball.parent(node);
    if (parent == node || !proof_.is_undecided(side, parent, node)) continue;
    by_parent.try_emplace(ball.position(parent), knowledge_)
        .first->second.add(BoundSearch::query(side, parent), node, 1);
  }
  std::vector<Step> steps;
  for (auto& [parent, edges] : by_parent) {
    auto best = edges.best_step();
    if (best && best->value >= 2 && steps.size() < steps_per_round)
      steps.push_back(std::move(best->step));
  }
  return steps;
}

// Counts show which of a node's two lists is the shorter, and whether tests cost less than either.
std::vector<Step> AllPathsFetcher::steps_to_count(const Plan& plan) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  const bool may_test = proof_.gap() == 1 && tariff.tests_at_once > 0;
  std::vector<Node> nodes;
  if (knowledge_.paired() == Edges::mutual || may_test) nodes = plan.to_read;
  if (proof_.boundary(1 - plan.side).size() > tariff.tests_at_once)
    nodes.insert(nodes.end(), plan.to_test.begin(), plan.to_test.end());
  return count_steps(std::move(nodes));
}

std::vector<Step> AllPathsFetcher::count_steps(std::vector<Node> nodes) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  std::erase_if(nodes, [&](Node node) { return !estimator_.lacks_counts(node); });
  std::vector<Step> steps;
  for (std::span<const Node> rest = nodes;
       rest.size() >= step_tuning::min_nodes_to_count && steps.size() < steps_per_round;) {
    const auto some = rest.first(std::min(rest.size(), tariff.counts_at_once));
    steps.push_back({Step::Kind::count, {}, {some.begin(), some.end()}});
    rest = rest.subspan(some.size());
  }
  return steps;
}

// Full tests go first. The pairs that they leave over often share their nodes on the other side,
// and then fit into fewer tests from there.
std::vector<Step> AllPathsFetcher::steps_to_test(const Plan& plan) {
  const StepCapabilities& tariff = knowledge_.steps().tariff();
  std::vector<Step> full;
  std::vector<Step> rest;
  for (std::size_t i = 0; i < plan.to_test.size() && full.size() < steps_per_round;
       i += tariff.testers_at_once) {
    Step test = test_of(plan.side, std::span(plan.to_test).subspan(i));
    const bool is_full = test.others.size() == tariff.tests_at_once || tariff.testers_at_once > 1;
    (is_full ? full : rest).push_back(std::move(test));
  }
  if (!full.empty() || rest.empty()) return full;
  UnconfirmedEdges edges(knowledge_);
  for (const Step& test : rest) {
    for (const Node other : test.others)
      edges.add(BoundSearch::query(plan.side, test.query.node), other, 1);
  }
  for (const auto& [own, neighbor] : proof_.unconfirmed_edges()) edges.add(own, neighbor, 1);
  auto best = edges.best_step();
  return {best ? std::move(best->step) : std::move(rest.front())};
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

// Most of these edges do not exist. A node drops out once all its edges from one side are ruled
// out, so those edges share one unit of value.
std::vector<Step> AllPathsFetcher::steps_to_confirm_paths() {
  const std::span<const UnconfirmedEdge> unconfirmed = proof_.unconfirmed_edges();
  std::map<std::pair<Node, Direction>, int> edges_to;
  for (const auto& [own, neighbor] : unconfirmed) ++edges_to[{neighbor, own.direction}];
  const auto best_for = [&](std::span<const UnconfirmedEdge> some) {
    UnconfirmedEdges edges(knowledge_);
    for (const auto& [own, neighbor] : some)
      edges.add(own, neighbor, 1.0 / edges_to.at({neighbor, own.direction}));
    return edges.best_step();
  };
  auto best = best_for(unconfirmed);
  if (!best) return {};
  fill_spare_slots(best->step);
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

// The other unconfirmed entries of the node's list cost nothing here, and may be on the paths of
// later inquiries. Those that have been tested before are the likeliest to be.
void AllPathsFetcher::fill_spare_slots(Step& test) {
  const Query own = test.query;
  const auto list = bounding_list(knowledge_, own);
  if (test.kind != Step::Kind::test || !list) return;
  const std::size_t room = knowledge_.steps().tariff().tests_at_once;
  for (const bool tested_before : {true, false}) {
    for (const Node entry : knowledge_.evidence().lists().entries(*list)) {
      if (test.others.size() == room) return;
      if (knowledge_.evidence().was_tested(entry) == tested_before &&
          knowledge_.steps().can_test(own.node, entry) &&
          knowledge_.evidence().edge(own, entry) == LinkStatus::unknown &&
          std::ranges::count(test.others, entry) == 0)
        test.others.push_back(entry);
    }
  }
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
