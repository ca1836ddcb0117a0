#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "routing/search/ball_cache.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Computes, for KnownSearch, the lower bound that follows from the lists that are complete. It
/// grows a ball from each end until the ball holds an open node, which is one that may have unseen
/// edges. Side 0 is the source's, and side 1 the target's. It makes no request.
class KnownBound {
 public:
  explicit KnownBound(Knowledge& knowledge)
      : knowledge_(knowledge), caches_{{{knowledge, Direction::out}, {knowledge, Direction::in}}} {}

  /// Sets the answer's status, lower bound, obstacle and enclosure. Its path must be the shortest
  /// known one.
  void compute(Node source, Node target, Answer& answer);
  /// Returns the dates of the facts that the last bound rests on.
  FactDates dates();

 private:
  /// What is known about the nodes of one layer. Each part is computed when it is first needed.
  struct LayerSummary {
    bool has_openness = false;
    std::optional<Node> open_node;
    std::optional<Query> unfetchable_list;  ///< An open list that no request can complete.
    bool has_gone_check = false;
    std::optional<Query> list_with_gone_node;
    bool has_age = false;
    FactDates dates;

    void update(Knowledge& knowledge, Query changed);
  };

  std::span<const Node> frontier(int side) const { return balls_[side]->ball.layer(depths_[side]); }
  /// Returns whether a node of the frontier may have unseen edges. If such a node's list cannot be
  /// fetched, this also records it as the answer's obstacle.
  bool frontier_has_open_node(int side, Answer& answer);
  /// Returns a list of the frontier that contains a node that seems gone, if there is one.
  std::optional<Query> list_with_gone_node(int side);

  Knowledge& knowledge_;
  std::array<BallCache<LayerSummary>, 2> caches_;
  std::array<BallCache<LayerSummary>::Entry*, 2> balls_{};
  /// The depth of each side's frontier. A cached ball may have further layers.
  std::array<std::uint32_t, 2> depths_{};
};

}  // namespace wormpath
