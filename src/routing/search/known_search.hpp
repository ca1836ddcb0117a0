#pragma once

#include "routing/search/ball_pair.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Answers an inquiry from what is known, without a request.
class KnownSearch {
 public:
  explicit KnownSearch(Knowledge& knowledge) : knowledge_(knowledge), balls_(knowledge) {}

  /// Sets status (never `not_found`), path, lower bound, obstacle and date. The ends must differ.
  void answer(Node source, Node target, Answer& answer);
  /// The path alone; empty if none is known.
  void find_path(Node source, Node target, std::vector<Node>& path);

 private:
  /// Between the roots of the balls. Leaves `path` empty if none is known.
  void shortest_path(std::vector<Node>& path);
  /// Replaces `path` with one as short whose nodes have all been fetched, if there is one.
  void prefer_fetched_nodes(std::vector<Node>& path);
  void find_bound(Node source, Node target, Answer& answer);
  /// Whether the side's frontier holds an open node; one that no query can close is the obstacle.
  bool frontier_has_open_node(int side, Answer& answer);

  Knowledge& knowledge_;
  BallPair balls_;
};

}  // namespace wormpath
