#include "routing/stepping/meeting_steps.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <tuple>
#include <utility>

#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

std::optional<Step> MeetingSteps::best_step(double min_value) {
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
      return builder_.count_step(std::move(nodes), 0);
    if (choice->value < min_value) return std::nullopt;
  }
  builder_.fill_spare_slots(choice->step);
  return std::move(choice->step);
}

std::vector<Query> MeetingSteps::lists_to_read() {
  std::vector<std::tuple<double, std::uint64_t, Node>> meetings;
  for (const Node meeting : bound_search_.meetings()) {
    if (bound_search_.length_through(meeting) <= longest_ && !knowledge_.nodes().gone(meeting))
      meetings.emplace_back(chance_of(meeting), knowledge_.keys().of(meeting), meeting);
  }
  std::ranges::sort(meetings, std::greater());
  std::vector<Query> lists;
  for (const auto& [chance, key, meeting] : meetings) {
    UnconfirmedEdges unconfirmed(knowledge_);
    for (const int side : {0, 1}) add_unconfirmed_path(side, meeting, 1, unconfirmed);
    const auto choice = unconfirmed.best_step();
    if (choice && choice->step.kind == Step::Kind::read) lists.push_back(choice->step.query);
  }
  return lists;
}

// Most nodes that two lists have in common are in very many lists: celebrities in lists of follows,
// and mass followers in lists of followers. Such nodes rarely have the link in the other direction.
double MeetingSteps::chance_of(Node meeting) {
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

void MeetingSteps::add_unconfirmed_path(int side, Node node, double value,
                                        UnconfirmedEdges& unconfirmed) {
  const Ball& ball = bound_search_.ball(side);
  for (; bound_search_.chance(side, node) < 1; node = ball.parent(node))
    unconfirmed.add(BoundSearch::query(side, ball.parent(node)), node, value);
}

}  // namespace wormpath
