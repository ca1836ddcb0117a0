#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// The two breadth-first search trees ("balls") of a bidirectional search of the known edges. Side
/// 0 grows from the source along out-edges, and side 1 from the target along in-edges. Neither
/// includes a node that paths may not pass through. A node is loaded from the cache when its edges
/// are followed.
class BallPair {
 public:
  /// An edge from a node of one ball to a node of the other.
  struct Bridge {
    Node own;
    Node other;
  };

  /// Whether the balls may include unvetted nodes, which have not been shown to be people.
  enum class Unvetted : std::uint8_t { included, excluded };

  explicit BallPair(Knowledge& knowledge) : knowledge_(knowledge) {}

  static Direction direction(int side) { return side == 0 ? Direction::out : Direction::in; }
  Ball& operator[](int side) { return balls_[side]; }
  void restart(Node source, Node target);
  /// Whether the facts have changed since `restart`, so that the balls may be wrong.
  bool outdated() const { return knowledge_.graph().revision() != revision_; }
  /// Returns an edge from the side's frontier into the other ball. If there is none, grows the side
  /// by a layer.
  std::optional<Bridge> advance(int side, Unvetted unvetted = Unvetted::included);
  std::optional<Bridge> bridge_from(int side, Node node);
  /// Estimates how many edges `advance` would scan. It is zero only if there are none.
  std::size_t volume(int side) const;

 private:
  Knowledge& knowledge_;
  std::array<Ball, 2> balls_;
  std::uint64_t revision_ = 0;
};

/// Grows a ball by one layer, over the known edges and the nodes that paths may pass through.
void add_layer(Knowledge& knowledge, Ball& ball, Direction direction,
               BallPair::Unvetted unvetted = BallPair::Unvetted::included);

}  // namespace wormpath
