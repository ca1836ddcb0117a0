#include "routing/knowledge/ball_changes.hpp"

#include "graph/pairing.hpp"

namespace wormpath {

std::uint32_t depth_unaffected_by(Knowledge& knowledge, const Ball& ball, Query changed) {
  std::uint32_t unaffected = ball.depth();
  const auto depth_of = [&](Node node) {
    return ball.contains(node) ? ball.depth_of(node) : ball.depth() + 1;
  };
  const std::uint32_t own_depth = depth_of(changed.node);
  if (own_depth < ball.depth()) {
    for (const Node next : knowledge.graph().edges(changed.node, changed.direction)) {
      if (depth_of(next) > own_depth + 1 && knowledge.nodes().passable(next))
        unaffected = own_depth;
    }
  }
  if (!knowledge.nodes().passable(changed.node)) return unaffected;
  for (const Node previous : knowledge.graph().edges(changed.node, opposite(changed.direction))) {
    if (const std::uint32_t depth = depth_of(previous); depth + 1 < own_depth)
      unaffected = std::min(unaffected, depth);
  }
  return unaffected;
}

}  // namespace wormpath
