#pragma once

#include "routing/search/ball_pair.hpp"
#include "routing/search/known_bound.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Finds the shortest path among the known edges, by bidirectional search, and a lower bound on the
/// true distance. Prover takes its answers from here. It makes no request.
class KnownSearch {
 public:
  explicit KnownSearch(Knowledge& knowledge)
      : knowledge_(knowledge), balls_(knowledge), bound_(knowledge) {}

  /// Sets the answer's status (never to `not_found`), path, lower bound, obstacle and date. The
  /// source and target must differ.
  void answer(Node source, Node target, Answer& answer);
  /// Finds only the shortest known path. It leaves `path` empty if none is known.
  void find_path(Node source, Node target, std::vector<Node>& path);

 private:
  /// Finds a path between the roots of the two balls. It leaves `path` empty if none of at most
  /// `most_hops` is known.
  void shortest_path(std::vector<Node>& path, BallPair::Unvetted unvetted, std::size_t most_hops);
  /// Replaces `path` with an equally short one whose inner nodes have all been fetched, if there is
  /// one.
  void prefer_fetched_nodes(std::vector<Node>& path);
  /// If `path` leads through an unvetted node, replaces it with an equally short one that does not,
  /// if there is one.
  void prefer_vetted_nodes(std::vector<Node>& path);

  Knowledge& knowledge_;
  BallPair balls_;
  KnownBound bound_;
};

}  // namespace wormpath
