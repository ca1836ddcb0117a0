#include "routing/stepping/side_ball.hpp"

#include <algorithm>

#include "graph/pairing.hpp"
#include "routing/knowledge/ball_changes.hpp"
#include "routing/stepping/closed_nodes.hpp"

namespace wormpath {

SideUpdater::Result SideUpdater::apply_change(Node node) {
  const Ball& ball = side_.ball;
  const Query own{node, direction_};
  if (depth_unaffected_by(knowledge_, ball, own) < ball.depth() || may_be_nearer(node))
    return Result::must_regrow;
  if (!ball.contains(node)) return Result::updated;
  const bool closed = is_closed(knowledge_, own);
  if (ball.depth_of(node) < side_.radius) {
    if (!closed || update_children(node) == Result::must_regrow) return Result::must_regrow;
  } else {
    const auto position = [&](Node each) { return ball.position(each); };
    const auto place = std::ranges::lower_bound(side_.boundary, position(node), {}, position);
    const bool was_open = place != side_.boundary.end() && *place == node;
    if (was_open && closed) side_.boundary.erase(place);
    if (!was_open && !closed) side_.boundary.insert(place, node);
  }
  return update_parent(node);
}

// A node's own list can overrule the fact that had ruled out its edge from a node of the ball.
bool SideUpdater::may_be_nearer(Node node) const {
  const Ball& ball = side_.ball;
  const DatedLists& lists = knowledge_.evidence().lists();
  if (knowledge_.paired() != Edges::mutual || !may_enter(knowledge_, node) ||
      (!lists.state({node}) && !lists.state({node, Direction::in})))
    return false;
  const std::uint32_t own_depth = ball.contains(node) ? ball.depth_of(node) : side_.radius + 1;
  for (std::uint32_t depth = 0; depth + 1 < own_depth; ++depth) {
    for (const Node inner : ball.layer(depth)) {
      if (knowledge_.evidence().edge({inner}, node) != LinkStatus::absent) return true;
    }
  }
  return false;
}

// An entry that is neither in the ball nor ruled out means that the list has been replaced, or that
// a newer fact has overruled an older one.
SideUpdater::Result SideUpdater::update_children(Node node) {
  const Ball& ball = side_.ball;
  const Query own{node, direction_};
  const std::uint32_t depth = ball.depth_of(node);
  for (const Direction direction : source_lists(knowledge_, own)) {
    for (const Node entry : knowledge_.evidence().lists().entries({node, direction})) {
      if (ball.contains(entry) && ball.depth_of(entry) <= depth + 1) {
        if (ball.parent(entry) == node && update_parent(entry) == Result::must_regrow)
          return Result::must_regrow;
      } else if (may_enter(knowledge_, entry) &&
                 knowledge_.evidence().edge(own, entry) != LinkStatus::absent) {
        return Result::must_regrow;
      }
    }
  }
  return Result::updated;
}

SideUpdater::Result SideUpdater::update_parent(Node node) {
  Ball& ball = side_.ball;
  const std::uint32_t position = ball.position(node);
  if (position == 0 || side_.chances[position] == 1) return Result::updated;
  const std::uint32_t depth = ball.depth_of(node);
  Node parent = ball.parent(node);
  float chance = chance_via(parent, node);
  const auto consider = [&](Node other) {
    if (const float via_other = chance_via(other, node); via_other > chance) {
      chance = via_other;
      parent = other;
    }
  };
  for (const Node other : knowledge_.graph().edges(node, opposite(direction_))) {
    if (ball.contains(other) && ball.depth_of(other) + 1 == depth) consider(other);
  }
  if (chance < 0) std::ranges::for_each(ball.layer(depth - 1), consider);
  if (depth < side_.radius && (chance < 0 || chance == 1)) return Result::must_regrow;
  if (chance < 0) {
    std::erase(side_.boundary, node);
    side_.chances.erase(side_.chances.begin() + position);
    ball.erase(position);
  } else {
    ball.set_parent(node, parent);
    side_.chances[position] = chance;
  }
  return Result::updated;
}

void SideUpdater::refresh_chance(Node node) {
  float& chance = side_.chances[side_.ball.position(node)];
  if (chance < 1 && side_.ball.depth_of(node) == side_.radius)
    chance = std::max(0.0F, chance_via(side_.ball.parent(node), node));
}

float SideUpdater::chance_via(Node parent, Node node) {
  const LinkStatus edge = knowledge_.evidence().edge({parent, direction_}, node);
  if (edge == LinkStatus::absent) return -1;
  if (knowledge_.nodes().gone(node)) return 0;
  const float to_parent = side_.chances[side_.ball.position(parent)];
  if (edge == LinkStatus::present) return to_parent;
  const Direction listed_in =
      knowledge_.evidence().link(parent, node).present() ? Direction::out : Direction::in;
  return to_parent * static_cast<float>(estimator_.chance_of_reciprocal({parent, listed_in}, node));
}

}  // namespace wormpath
