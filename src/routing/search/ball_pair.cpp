#include "routing/search/ball_pair.hpp"

namespace wormpath {

void BallPair::restart(Node source, Node target) {
  knowledge_.loader().load_edges(std::array{source, target});
  revision_ = knowledge_.graph().revision();
  balls_[0].restart(source);
  balls_[1].restart(target);
}

std::optional<BallPair::Bridge> BallPair::bridge_from(int side, Node node) {
  const Ball& other = balls_[1 - side];
  for (const Node neighbor : knowledge_.graph().edges(node, direction(side))) {
    if (other.contains(neighbor)) return Bridge{node, neighbor};
  }
  return std::nullopt;
}

// The last layer is by far the largest. Looking for a bridge first avoids ever building it.
std::optional<BallPair::Bridge> BallPair::advance(int side, Unvetted unvetted) {
  for (const Node node : balls_[side].frontier()) {
    if (const auto bridge = bridge_from(side, node)) return bridge;
  }
  add_layer(knowledge_, balls_[side], direction(side), unvetted);
  return std::nullopt;
}

void add_layer(Knowledge& knowledge, Ball& ball, Direction direction, BallPair::Unvetted unvetted) {
  const bool all_passable = knowledge.nodes().all_passable();
  const auto may_include = [&](Node node) {
    return knowledge.nodes().passable(node) &&
           (unvetted == BallPair::Unvetted::included ||
            knowledge.nodes().state_of(node) != NodeState::unvetted);
  };
  for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
    const Node node = ball[i];
    for (const Node neighbor : knowledge.graph().edges(node, direction)) {
      if (!ball.contains(neighbor) && (all_passable || may_include(neighbor)))
        ball.add(neighbor, node);
    }
  }
  ball.close_layer();
}

std::size_t BallPair::volume(int side) const {
  std::size_t edges = 0;
  for (const Node node : balls_[side].frontier()) {
    edges += knowledge_.graph().estimated_degree({node, direction(side)});
  }
  return edges;
}

}  // namespace wormpath
