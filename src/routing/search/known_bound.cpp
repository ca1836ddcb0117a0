// An unseen edge joins two open nodes. So with r(x) the distance from x to the nearest open node,
// no path is shorter than min(best known, r(source) + r(target) + 1).
#include "routing/search/known_bound.hpp"

#include <algorithm>
#include <utility>

#include "routing/search/ball_pair.hpp"

namespace wormpath {

void KnownBound::LayerSummary::update(Knowledge& knowledge, Query changed) {
  const OwnLists& lists = knowledge.lists();
  if (changed.node == open_node || changed == unfetchable_list ||
      (lists.open(changed) && (!open_node || !lists.fetchable(changed))))
    has_openness = false;
  if (changed == list_with_gone_node ||
      knowledge.graph().has_gone_neighbor(changed.node, changed.direction))
    has_gone_check = false;
  if (has_age) dates.include(knowledge.dates_of(changed.node));
}

void KnownBound::compute(Node source, Node target, Answer& answer) {
  const bool found = !answer.path.empty();
  answer.status = found ? Status::found : Status::undecided;
  answer.obstacle.reset();
  answer.enclosure.reset();

  // Each ball grows until it holds an open node, or until the bound has reached the path's length.
  knowledge_.loader().load_edges(std::array{source, target});
  balls_ = {&caches_[0].around(source), &caches_[1].around(target)};
  depths_ = {};
  std::array stuck{frontier_has_open_node(0, answer), frontier_has_open_node(1, answer)};
  std::array reached_gone{false, false};
  for (;;) {
    // If both balls end at a node that is gone, it may be the same one, with no edge in between.
    answer.lower_bound = depths_[0] + depths_[1] + (reached_gone[0] && reached_gone[1] ? 0 : 1);
    if (found && answer.lower_bound >= answer.length()) break;
    if (stuck[0] && stuck[1]) return;
    const bool first_is_smaller = frontier(0).size() <= frontier(1).size();
    const int side = stuck[1] || (!stuck[0] && first_is_smaller) ? 0 : 1;
    knowledge_.loader().load_edges(frontier(side));
    if (const auto list = list_with_gone_node(side)) {
      reached_gone[side] = true;
      if (!answer.obstacle) {
        answer.obstacle = ListState::gone;
        answer.obstacle_list = list;
      }
    }
    Ball& ball = balls_[side]->ball;
    if (++depths_[side] > ball.depth()) add_layer(knowledge_, ball, BallPair::direction(side));
    // The last layer is the largest, and need not be looked at.
    if (found && !reached_gone[side] && answer.lower_bound + 1 >= answer.length()) break;
    stuck[side] = frontier_has_open_node(side, answer) || reached_gone[side];
    if (!stuck[side] && frontier(side).empty()) {
      if (!found) answer.enclosure = {side == 0, ball.size() - 1};
      break;
    }
  }
  answer.lower_bound = static_cast<std::uint32_t>(answer.length());
  answer.obstacle.reset();
  if (!found) answer.status = Status::no_path;
}

bool KnownBound::frontier_has_open_node(int side, Answer& answer) {
  const OwnLists& lists = knowledge_.lists();
  LayerSummary& layer = balls_[side]->summary(depths_[side]);
  if (!std::exchange(layer.has_openness, true)) {
    layer.open_node.reset();
    layer.unfetchable_list.reset();
    for (const Node node : frontier(side)) {
      const Query query{node, BallPair::direction(side)};
      if (!layer.open_node) knowledge_.loader().load_lists(node);
      if (!lists.open(query)) continue;
      layer.open_node = node;
      if (!lists.fetchable(query) &&
          (!layer.unfetchable_list || lists.state(*layer.unfetchable_list) != ListState::failed))
        layer.unfetchable_list = query;
    }
  }
  if (layer.unfetchable_list && answer.obstacle != ListState::failed) {
    answer.obstacle = lists.state(*layer.unfetchable_list);
    answer.obstacle_list = layer.unfetchable_list;
  }
  return layer.open_node.has_value();
}

std::optional<Query> KnownBound::list_with_gone_node(int side) {
  LayerSummary& layer = balls_[side]->summary(depths_[side]);
  if (!std::exchange(layer.has_gone_check, true)) {
    const Direction direction = BallPair::direction(side);
    const std::span<const Node> nodes = frontier(side);
    const auto owner = std::ranges::find_if(
        nodes, [&](Node node) { return knowledge_.graph().has_gone_neighbor(node, direction); });
    layer.list_with_gone_node =
        owner == nodes.end() ? std::nullopt : std::optional(Query{*owner, direction});
  }
  return layer.list_with_gone_node;
}

FactDates KnownBound::dates() {
  FactDates all;
  for (const int side : {0, 1}) {
    for (std::uint32_t depth = 0; depth <= depths_[side]; ++depth) {
      LayerSummary& layer = balls_[side]->summary(depth);
      if (!std::exchange(layer.has_age, true)) {
        for (const Node node : balls_[side]->ball.layer(depth))
          layer.dates.include(knowledge_.dates_of(node));
      }
      all.include(layer.dates);
    }
  }
  return all;
}

}  // namespace wormpath
