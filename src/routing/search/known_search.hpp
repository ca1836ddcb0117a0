#pragma once

#include <array>
#include <optional>

#include "routing/search/ball.hpp"
#include "routing/knowledge/known_graph.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Two balls on the known graph: side 0 grows from the source along out-edges, side 1 from the
/// target along in-edges.
class BallPair {
 public:
  /// An edge from a node of one ball to a node of the other.
  struct Bridge {
    Node own;
    Node other;
  };

  explicit BallPair(const KnownGraph& known) : known_(known) {}

  static Direction direction(int side) { return side == 0 ? Direction::out : Direction::in; }
  Ball& operator[](int side) { return balls_[side]; }
  void restart(Node source, Node target);
  /// Makes room for the nodes that the known graph has gained.
  void fit();
  /// Grows a side by a layer, or stops at the first edge into the other ball.
  std::optional<Bridge> advance(int side);
  /// Grows a side by a layer, whatever the other holds.
  void advance_alone(int side);
  std::optional<Bridge> bridge_from(int side, Node node) const;
  /// The edges that `advance` would scan.
  std::size_t volume(int side) const;

 private:
  const KnownGraph& known_;
  std::array<Ball, 2> balls_;
};

/// Answers an inquiry from what is known, without a query.
///
/// An unseen edge joins two open nodes. With r(x) the distance from x to the nearest open node, no
/// path is shorter than min(best known, r(source) + r(target) + 1).
class KnownSearch {
 public:
  explicit KnownSearch(const KnownGraph& known) : known_(known), balls_(known) {}

  /// Sets status (never `not_found`), path, lower bound and obstacle. The ends must differ.
  void answer(Node source, Node target, Answer& answer);
  /// Replaces `path` with one as short whose nodes have all been fetched, if there is one.
  void prefer_fetched_nodes(std::vector<Node>& path);

 private:
  /// Leaves `path` empty if none is known.
  void shortest_path(Node source, Node target, std::vector<Node>& path);
  /// Whether the side's frontier holds an open node; one that no query can close is the obstacle.
  bool at_rim(int side, Answer& answer);

  const KnownGraph& known_;
  BallPair balls_;
};

}  // namespace wormpath
