// An unseen edge between two nodes is about as likely as the product of their degrees. So a page is
// worth its entries times the degrees in the other ball, and a test the node's degree times those
// of the few that it names. Pages win for ordinary nodes and tests for hubs, with no rule for
// either.
#include "routing/stepping/step_chooser.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

StepChooser::StepChooser(Knowledge& knowledge, const BoundSearch& bound_search,
                         std::uint32_t longest)
    : knowledge_(knowledge), estimator_(knowledge), bound_search_(bound_search), longest_(longest) {
  for (const int side : {0, 1}) gather_candidates(side);
}

void StepChooser::gather_candidates(int side) {
  const Ball& ball = bound_search_.ball(side);
  weight_sums_[side].assign(ball.depth() + 1, 0);
  double discount = 1;
  for (std::uint32_t depth = bound_search_.radius(side);
       depth <= ball.depth() && depth + bound_search_.radius(1 - side) < longest_; ++depth) {
    for (const Node node : ball.layer(depth)) {
      const Query query = BoundSearch::query(side, node);
      if (estimator_.is_closed(query) || knowledge_.nodes().gone(node)) continue;
      const double degree = estimator_.degree(query);
      candidates_[side].push_back({node, depth,
                                   discount * bound_search_.chance(side, node) * degree,
                                   knowledge_.keys().of(node)});
      weight_sums_[side][depth] += candidates_[side].back().weight;
    }
    if (longest_ > bound_search_.bound()) discount *= step_tuning::hop_discount;
  }
  std::partial_sum(weight_sums_[side].begin(), weight_sums_[side].end(),
                   weight_sums_[side].begin());
  // Past the rim, only the heaviest few are ever chosen.
  std::vector<FrontierCandidate>& candidates = candidates_[side];
  const auto heavier = [](const FrontierCandidate& a, const FrontierCandidate& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.key > b.key;
  };
  const auto deep = std::ranges::find_if(candidates, [&](const FrontierCandidate& candidate) {
    return candidate.depth > bound_search_.radius(side);
  });
  const auto kept =
      deep + std::min<std::ptrdiff_t>(candidates.end() - deep, step_tuning::max_deep_candidates);
  std::nth_element(deep, kept, candidates.end(), heavier);
  candidates.erase(kept, candidates.end());
  std::ranges::sort(candidates, heavier);
}

double StepChooser::opposite_weight(int side, const FrontierCandidate& candidate) const {
  const std::vector<double>& weight_sums = weight_sums_[1 - side];
  return weight_sums[std::min<std::size_t>(weight_sums.size() - 1, longest_ - 1 - candidate.depth)];
}

void StepChooser::add_unconfirmed_path(int side, Node node, double value,
                                       UnconfirmedEdges& unconfirmed) {
  const Ball& ball = bound_search_.ball(side);
  for (; bound_search_.chance(side, node) < 1; node = ball.parent(node))
    unconfirmed.add(BoundSearch::query(side, ball.parent(node)), node, value);
}

// Most nodes that two lists have in common are there because they are in very many: celebrities in
// lists of follows, and mass followers in lists of followers. Neither returns the link.
double StepChooser::chance_of(Node meeting) {
  const double chance = bound_search_.chance(0, meeting) * bound_search_.chance(1, meeting);
  if (knowledge_.steps().has_counts(meeting)) return chance;
  std::array<int, 2> mentions_by_direction{};
  for (const int side : {0, 1}) {
    const Node parent = bound_search_.ball(side).parent(meeting);
    if (parent == meeting || knowledge_.evidence().edge({parent}, meeting) == LinkStatus::present)
      return chance;
    ++mentions_by_direction[knowledge_.evidence().link(parent, meeting).present() ? 0 : 1];
  }
  return chance * (mentions_by_direction[0] == 2   ? step_tuning::both_follow
                   : mentions_by_direction[1] == 2 ? step_tuning::both_followed
                                                   : 1);
}

std::optional<Step> StepChooser::decide_meetings(double min_value) {
  UnconfirmedEdges unconfirmed(knowledge_);
  std::vector<std::pair<double, Node>> uncounted;
  for (const Node meeting : bound_search_.meetings()) {
    const std::uint32_t length = bound_search_.length_through(meeting);
    if (length > longest_ || knowledge_.nodes().gone(meeting)) continue;
    if (bound_search_.chance(0, meeting) * bound_search_.chance(1, meeting) < min_value / 30)
      continue;
    const double value = min_value == 0 ? 1 : chance_of(meeting);
    for (const int side : {0, 1}) add_unconfirmed_path(side, meeting, value / 2, unconfirmed);
    if (estimator_.lacks_counts(meeting)) uncounted.emplace_back(value, meeting);
  }
  auto choice = unconfirmed.best_step();
  if (!choice) return std::nullopt;
  if (min_value > 0) {
    std::ranges::stable_sort(uncounted, std::greater(), &std::pair<double, Node>::first);
    uncounted.resize(std::min(uncounted.size(), knowledge_.steps().tariff().counts_at_once));
    double value = 0;
    std::vector<Node> nodes;
    for (const auto& [chance, meeting] : uncounted) {
      value += step_tuning::count_step_factor * chance;
      nodes.push_back(meeting);
    }
    if (nodes.size() >= step_tuning::min_nodes_to_count &&
        value > std::max(min_value, choice->value))
      return count_step(std::move(nodes), 0);
    if (choice->value < min_value) return std::nullopt;
  }
  fill_spare_slots(choice->step);
  return std::move(choice->step);
}

// Adds the heaviest nodes of the other ball that lie within `reach`, and returns their weight.
double StepChooser::fill_test(int side, Node node, std::uint32_t reach, std::vector<Node>& others) {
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

// Spare places in a test cost nothing.
void StepChooser::fill_spare_slots(Step& test) {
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

void StepChooser::add_options(int side, const ProofPlan* plan, bool plan_only,
                              std::vector<Option>& options) {
  std::size_t testers = 0;
  std::size_t planned_testers = 0;
  std::vector<Node> others;
  for (const FrontierCandidate& candidate : candidates_[side]) {
    std::optional<Step::Kind> planned;
    if (plan != nullptr && plan->side == side && plan->work.contains(candidate.node))
      planned = plan->work.at(candidate.node);
    if (!planned && plan_only) continue;
    const double mass = opposite_weight(side, candidate);
    const auto add = [&](Step::Kind kind, double gain) {
      if (planned != kind && (plan_only || gain == 0)) return;
      if (planned == kind) gain *= step_tuning::plan_bonus;
      options.push_back({gain, side, &candidate, kind, planned == kind});
    };
    if (const auto estimate = estimator_.estimate_read(BoundSearch::query(side, candidate.node));
        estimate.list)
      add(Step::Kind::read,
          candidate.weight * estimate.share * mass * bound_search_.reuse[side] *
              (knowledge_.paired() == Edges::mutual ? step_tuning::mutual_page_bonus : 1));
    if (knowledge_.steps().tariff().tests_at_once == 0 ||
        knowledge_.steps().tariff().testers_at_once > 1 ||
        (planned == Step::Kind::test ? planned_testers++ : testers) >= step_tuning::max_testers)
      continue;
    others.clear();
    const double weight = fill_test(side, candidate.node, longest_ - 1 - candidate.depth, others);
    if (others.empty()) continue;
    ++testers;
    add(Step::Kind::test, candidate.weight * weight / knowledge_.steps().tariff().requests_a_test);
  }
}

std::vector<Step> StepChooser::explore(const ProofPlan* plan, bool plan_only, std::size_t most) {
  if (knowledge_.steps().tariff().lists_at_once > 1) return explore_in_bulk(plan, plan_only);
  std::vector<Option> options;
  for (const int side : {0, 1}) add_options(side, plan, plan_only, options);
  std::ranges::stable_sort(options, std::greater(), &Option::gain);
  std::vector<Step> steps;
  for (const Option& option : options) {
    if (steps.size() == most) break;
    if (steps.empty()) {
      follows_plan_ = option.planned;
      gain_ = option.gain;
      if (auto first = prepare(option)) return {std::move(*first)};
    } else if (option.planned != follows_plan_ || estimator_.lacks_counts(option.candidate->node) ||
               (bound_search_.chance(option.side, option.candidate->node) < 1) !=
                   (bound_search_.chance(options[0].side, options[0].candidate->node) < 1)) {
      break;
    }
    const auto same_node = [&](const Step& step) {
      return step.query.node == option.candidate->node;
    };
    if (std::ranges::none_of(steps, same_node)) steps.push_back(step_for(option));
  }
  return steps;
}

// Before a request goes to one node, a cheaper one for many may show that it is not needed.
std::optional<Step> StepChooser::prepare(const Option& option) {
  const Node node = option.candidate->node;
  if (auto step = confirm(option.side, node)) return step;
  if (!estimator_.lacks_counts(node)) return std::nullopt;
  Step step = count_step({node}, option.side);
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
  auto choice = unconfirmed.best_step(true);
  // It has to decide on more nodes than reading them would.
  if (!choice || choice->value < 2) return std::nullopt;
  fill_spare_slots(choice->step);
  return std::move(choice->step);
}

Step StepChooser::count_step(std::vector<Node> nodes, int side) {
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

Query StepChooser::test_direction(int side, Node node, Node other) const {
  if (!knowledge_.paired() || knowledge_.steps().tariff().tests_both_ways)
    return BoundSearch::query(side, node);
  const bool out_is_known = knowledge_.evidence().link(node, other).status != LinkStatus::unknown;
  return {node, out_is_known ? Direction::in : Direction::out};
}

Step StepChooser::step_for(const Option& option) {
  const Query query = BoundSearch::query(option.side, option.candidate->node);
  if (option.kind == Step::Kind::read)
    return estimator_.read(*estimator_.estimate_read(query).list);
  Step test{Step::Kind::test, query};
  fill_test(option.side, query.node, longest_ - 1 - option.candidate->depth, test.others);
  test.query = test_direction(option.side, query.node, test.others.front());
  fill_spare_slots(test);
  return test;
}

}  // namespace wormpath
