// Two balls grow over every edge that no fact rules out, each until it holds an open node. If their
// radii add up to the distance, every shortest path lies within them. If they fall one short, it
// may also cross from rim to rim, unless tests have decided all such pairs. What is left is to
// decide each edge on those ways that only one list suggests.
#include "routing/search/all_paths_prover.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "routing/stepping/step_tuning.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {
namespace {

// None of a plan's steps is a guess, so many are taken between two surveys.
constexpr std::size_t steps_per_round = 32;

}  // namespace

// Returns whether the node names one that is gone, and so may be private.
template <class Visit>
bool AllPathsProver::for_each_candidate(int side, Node node, const Visit& visit) {
  const Query own = query(side, node);
  const auto visit_if_passable = [&](Node neighbor) {
    if (knowledge_.nodes().passable(neighbor) || neighbor == balls_[1 - side][0]) visit(neighbor);
  };
  std::ranges::for_each(knowledge_.graph().edges(node, own.direction), visit_if_passable);
  bool lists_gone_node = knowledge_.graph().has_gone_neighbor(node, own.direction);
  const auto bounding = knowledge_.lists().open(own) ? estimator_.bounding_list(own) : std::nullopt;
  if (!bounding) return lists_gone_node;
  for (const Node entry : knowledge_.evidence().lists().entries(*bounding)) {
    if (knowledge_.nodes().gone(entry)) {
      lists_gone_node = lists_gone_node || !knowledge_.traits().lists_gone_nodes;
    } else if (is_undecided(side, node, entry)) {
      visit_if_passable(entry);
    }
  }
  return lists_gone_node;
}

bool AllPathsProver::is_undecided(int side, Node node, Node other) const {
  return knowledge_.evidence().edge(query(side, node), other) == LinkStatus::unknown;
}

void AllPathsProver::compute(Node source, Node target, std::uint32_t length) {
  for (std::optional<std::uint64_t> revision; revision != knowledge_.graph().revision();) {
    knowledge_.loader().load_edges(std::array{source, target});
    revision = knowledge_.graph().revision();
    lists_gone_node_ = {};
    for (const int side : {0, 1}) {
      balls_[side].restart(side == 0 ? source : target);
      find_boundary(side);
    }
    const auto can_grow = [&](int side) {
      return boundaries_[side].empty() && !lists_gone_node_[side];
    };
    for (gap_ = length; gap_ > 0 && (can_grow(0) || can_grow(1)); --gap_) {
      const bool first_is_smaller = balls_[0].frontier().size() <= balls_[1].frontier().size();
      grow(can_grow(0) && (first_is_smaller || !can_grow(1)) ? 0 : 1);
    }
  }
  // Where both frontiers hold a node that is gone, it may be the same one.
  crossings_decided_ = gap_ == 0 ? !(lists_gone_node_[0] && lists_gone_node_[1])
                                 : gap_ == 1 && !lists_gone_node_[0] && !lists_gone_node_[1] &&
                                       !boundaries_may_be_adjacent();
  find_unconfirmed_edges();
}

void AllPathsProver::grow(int side) {
  Ball& ball = balls_[side];
  for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
    const Node node = ball[i];
    const auto reach = [&](Node neighbor) {
      if (!ball.contains(neighbor)) ball.add(neighbor, node);
    };
    if (for_each_candidate(side, node, reach)) lists_gone_node_[side] = query(side, node);
  }
  ball.close_layer();
  knowledge_.loader().load_edges(ball.frontier());
  find_boundary(side);
}

void AllPathsProver::find_boundary(int side) {
  boundaries_[side].clear();
  std::ranges::copy_if(balls_[side].frontier(), std::back_inserter(boundaries_[side]),
                       [&](Node node) { return !estimator_.is_closed(query(side, node)); });
}

bool AllPathsProver::boundaries_may_be_adjacent() const {
  return std::ranges::any_of(boundaries_[0], [&](Node from) {
    return std::ranges::any_of(boundaries_[1], [&](Node to) { return is_undecided(0, from, to); });
  });
}

void AllPathsProver::find_unconfirmed_edges() {
  unconfirmed_.clear();
  if (gap_ > 1 || knowledge_.paired() != Edges::mutual) return;
  std::unordered_set<Node> on_a_path;
  const auto join = [&](int side, Node node, Node next) {
    on_a_path.insert({node, next});
    if (is_undecided(side, node, next)) unconfirmed_.emplace_back(query(side, node), next);
  };
  for (const int side : {0, 1}) {
    const Ball& other = balls_[1 - side];
    for (const Node node : balls_[side].frontier()) {
      if (other.contains(node)) on_a_path.insert(node);
      if (gap_ == 0) continue;
      for_each_candidate(side, node, [&](Node next) {
        if (other.contains(next)) join(side, node, next);
      });
    }
  }
  for (const int side : {0, 1}) {
    const Ball& ball = balls_[side];
    for (std::uint32_t depth = ball.depth(); depth-- > 0;) {
      for (const Node node : ball.layer(depth)) {
        for_each_candidate(side, node, [&](Node next) {
          if (on_a_path.contains(next) && ball.contains(next) && ball.depth_of(next) == depth + 1)
            join(side, node, next);
        });
      }
    }
  }
}

bool AllPathsProver::is_proven(Node source, Node target, std::uint32_t length) {
  compute(source, target, length);
  return crossings_decided_ && unconfirmed_.empty();
}

std::optional<std::pair<Query, ListState>> AllPathsProver::obstacle() {
  std::vector<Query> suspects;
  for (const auto& [own, neighbor] : unconfirmed_)
    suspects.insert(suspects.end(), {own, {neighbor}});
  for (const int side : {0, 1}) {
    if (crossings_decided_) break;
    if (lists_gone_node_[side]) return std::pair(*lists_gone_node_[side], ListState::gone);
    for (const Node node : boundaries_[side]) suspects.push_back(query(side, node));
  }
  for (const Query list : suspects) {
    if (!knowledge_.lists().fetchable(list) && knowledge_.lists().open(list))
      return std::pair(list, *knowledge_.lists().state(list));
  }
  for (const Query list : suspects) {
    if (knowledge_.has_steps() && !estimator_.is_closed(list) &&
        estimator_.estimate_read(list).cost_to_close == infinite_cost)
      return std::pair(list, ListState::partial);
  }
  return std::nullopt;
}

void AllPathsProver::note_age(std::optional<std::int64_t>& unix_ms) const {
  for (const Ball& ball : balls_) {
    for (const Node node : ball.nodes()) knowledge_.note_age(node, unix_ms);
  }
}

AllPathsProver::Plan AllPathsProver::plan_for(int side) {
  const Tariff& tariff = knowledge_.steps().tariff();
  const std::vector<Node>& others = boundaries_[1 - side];
  const bool may_test =
      knowledge_.has_steps() && gap_ == 1 && !lists_gone_node_[1 - side] &&
      std::ranges::all_of(others, [&](Node other) { return knowledge_.steps().can_test(other); });
  Plan plan{.side = side, .can_finish = !lists_gone_node_[side]};
  for (const Node node : boundaries_[side]) {
    const Query own = query(side, node);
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
        pairs = std::ranges::count_if(others,
                                      [&](Node other) { return is_undecided(side, node, other); });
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

// Where one side is blocked, the other could go on through the whole network. The blocked side is
// then read as far as it goes, which finds most of the paths and proves nothing.
std::optional<AllPathsProver::Plan> AllPathsProver::choose_plan() {
  if (crossings_decided_ || gap_ == 0) return std::nullopt;
  std::array plans{plan_for(0), plan_for(1)};
  if (plans[1].cost < plans[0].cost) std::swap(plans[0], plans[1]);
  const bool other_will_do = !plans[0].can_finish && plans[1].can_finish &&
                             plans[1].cost <= step_tuning::blocked_side.plan;
  return std::move(plans[other_will_do ? 1 : 0]);
}

Step AllPathsProver::test_of(int side, std::span<const Node> nodes) {
  const Tariff& tariff = knowledge_.steps().tariff();
  Step test{Step::Kind::test, query(side, nodes.front())};
  for (const Node other : boundaries_[1 - side]) {
    if (test.others.size() < tariff.tests_at_once && is_undecided(side, nodes.front(), other))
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

std::vector<Step> AllPathsProver::steps_for(const Plan& plan) {
  // A node that turns out not to be in the ball needs nothing, and one step can show that of many.
  std::vector<UnconfirmedEdge> parent_edges;
  for (const auto* nodes : {&plan.to_read, &plan.to_test}) {
    for (const Node node : *nodes) {
      const Node parent = balls_[plan.side].parent(node);
      if (parent != node && is_undecided(plan.side, parent, node))
        parent_edges.emplace_back(query(plan.side, parent), node);
    }
  }
  const std::size_t lists_at_once = knowledge_.steps().tariff().lists_at_once;
  std::vector<Step> steps =
      lists_at_once > 1 ? std::vector<Step>() : steps_to_decide(parent_edges, 2);
  if (!steps.empty()) return steps;
  const std::size_t most = lists_at_once > 1 ? lists_at_once : steps_per_round;
  for (const Node node : plan.to_read) {
    if (steps.size() < most)
      steps.push_back(estimator_.read(*estimator_.estimate_read(query(plan.side, node)).list));
  }
  if (!steps.empty()) return steps;
  for (std::size_t i = 0; i < plan.to_test.size() && steps.size() < steps_per_round;
       i += knowledge_.steps().tariff().testers_at_once)
    steps.push_back(test_of(plan.side, std::span(plan.to_test).subspan(i)));
  return steps;
}

std::vector<Step> AllPathsProver::steps_to_decide(std::span<const UnconfirmedEdge> unconfirmed,
                                                  double min_value) {
  const auto best_for = [&](std::span<const UnconfirmedEdge> some) {
    UnconfirmedEdges weighed(knowledge_);
    for (const auto& [own, neighbor] : some) weighed.add(own, neighbor, 1);
    return weighed.best_step();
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

std::vector<Query> AllPathsProver::lists_to_fetch(const std::optional<Plan>& plan) const {
  std::vector<Query> lists;
  for (const Node node : plan ? plan->to_read : std::vector<Node>())
    lists.push_back(query(plan->side, node));
  for (const auto& [own, neighbor] : unconfirmed_) {
    if (lists.empty() && knowledge_.lists().fetchable({neighbor})) lists.push_back({neighbor});
    if (lists.empty() && knowledge_.lists().fetchable(own)) lists.push_back(own);
  }
  return lists;
}

Stop AllPathsProver::fetch(Node source, Node target, std::uint32_t length) {
  Stop stop = Stop::none;
  while (stop == Stop::none && !is_proven(source, target, length)) {
    if (knowledge_.has_steps()) knowledge_.steps().reload_tariff(gateway_.requests_left());
    const std::optional<Plan> plan = choose_plan();
    if (!knowledge_.has_steps()) {
      const std::vector<Query> lists = lists_to_fetch(plan);
      if (lists.empty()) break;
      stop = gateway_.fetch(lists);
      continue;
    }
    std::vector<Step> steps = plan ? steps_for(*plan) : std::vector<Step>();
    if (steps.empty()) steps = steps_to_decide(unconfirmed_, 0);
    if (steps.empty()) break;
    stop = gateway_.take(steps);
  }
  return stop;
}

}  // namespace wormpath
