#pragma once

#include <cstdint>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// One of the two sides of a BoundSearch, which explains the terms.
struct SideBall {
  Ball ball;
  std::vector<float> chances;  ///< The index is a node's position in the ball.
  std::vector<Node> boundary;  ///< These are in the order of their positions.
  std::uint32_t radius = 0;
  bool is_blocked = false;
};

/// Applies the facts that have arrived since a side was computed, so that inquiries with a common
/// end need not grow its ball again. The ball stays a superset of what growing it would give, with
/// no node deeper and no open node missing from the boundary, so a bound from it is true.
class SideUpdater {
 public:
  enum class Result : std::uint8_t { updated, must_regrow };

  /// `side` must have stopped at every open node, and have no layer beyond its radius.
  SideUpdater(Knowledge& knowledge, SideBall& side, Direction direction)
      : knowledge_(knowledge), estimator_(knowledge), side_(side), direction_(direction) {}

  /// Takes a node from the ChangeLog. If the change affects more than the last layer, the side is
  /// left unusable.
  Result apply_change(Node node);
  /// Estimates the chance of a node of the last layer again, since its counts may have arrived.
  void refresh_chance(Node node);

 private:
  /// Whether an unconfirmed edge could bring the node into the ball, or nearer to its root.
  bool may_be_nearer(Node node) const;
  Result update_children(Node node);
  /// Gives the node its likeliest parent if its edge to the present one has been decided, and
  /// removes it if there is none.
  Result update_parent(Node node);
  /// Returns the chance of reaching `node` from `parent`, or a negative number if the edge is
  /// absent.
  float chance_via(Node parent, Node node);

  Knowledge& knowledge_;
  CostEstimator estimator_;
  SideBall& side_;
  Direction direction_;
};

}  // namespace wormpath
