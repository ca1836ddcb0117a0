#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// Checks whether the known graph contains every shortest path between two nodes. It makes no
/// request: AllPathsFetcher fetches what the proof lacks. The check grows a breadth-first search
/// tree (a "ball") from each of the two nodes. A node is "open" if it may have edges that have not
/// been seen.
class AllPathsProver {
 public:
  /// An edge from the query's node to a neighbor, which is neither confirmed nor ruled out.
  using UnconfirmedEdge = std::pair<Query, Node>;

  explicit AllPathsProver(Knowledge& knowledge) : knowledge_(knowledge) {}

  /// Whether no further shortest path can exist. `length` must be the proven distance between the
  /// two nodes, and at least one.
  bool is_proven(Node source, Node target, std::uint32_t length);

  // The following describe the last call of `is_proven`. Side 0 is the source's, and side 1 the
  // target's.

  /// Returns a list that no request can complete and that could hide another path, if there is one.
  std::optional<std::pair<Query, ListState>> obstacle();
  /// Returns the dates of the facts that the last proof rests on.
  FactDates dates() const;
  const Ball& ball(int side) const { return balls_[side]; }
  /// The open nodes in the ball's last layer.
  const std::vector<Node>& boundary(int side) const { return boundaries_[side]; }
  /// Whether the ball's last layer would include a node that seems gone, but may only be private.
  bool has_gone_node(int side) const { return lists_gone_node_[side].has_value(); }
  /// The distance minus the radii of the two balls.
  std::uint32_t gap() const { return gap_; }
  /// Whether it is known where shortest paths can cross from one ball to the other.
  bool crossings_decided() const { return crossings_decided_; }
  /// The unconfirmed edges that would be on a shortest path if they existed.
  const std::vector<UnconfirmedEdge>& unconfirmed_edges() const { return unconfirmed_; }

  /// Whether the edge from `node` to `other`, in the side's direction, is unknown.
  bool is_undecided(int side, Node node, Node other) const;

 private:
  enum class GoneNeighbor : std::uint8_t { none, found };

  /// Visits the node's confirmed and unconfirmed neighbors that a path may use and that satisfy
  /// `is_wanted`, and reports whether it also has one that seems gone.
  template <class Filter, class Visit>
  GoneNeighbor for_each_candidate(int side, Node node, const Filter& is_wanted, const Visit& visit);
  void compute(Node source, Node target, std::uint32_t length);
  void grow(int side);
  void find_boundary(int side);
  void find_unconfirmed_edges();
  bool boundaries_may_be_adjacent() const;

  Knowledge& knowledge_;
  std::array<Ball, 2> balls_;
  std::array<std::vector<Node>, 2> boundaries_;
  /// For each side, the list that makes `has_gone_node` true.
  std::array<std::optional<Query>, 2> lists_gone_node_;
  std::uint32_t gap_ = 0;
  bool crossings_decided_ = false;
  std::vector<UnconfirmedEdge> unconfirmed_;
};

}  // namespace wormpath
