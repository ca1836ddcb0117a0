#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "routing/search/ball_pair.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The known edges that lie on a path of the shortest known length. Nothing here spends.
class ShortestPathDag {
 public:
  explicit ShortestPathDag(Knowledge& knowledge) : knowledge_(knowledge), balls_(knowledge) {}

  /// `length` is that of the shortest known path, and at least one. Nodes that cannot be trusted
  /// yet are left out; returns the lists that would vouch for them.
  std::vector<Query> build_dag(Node source, Node target, std::uint32_t length);
  /// Counts all the paths, and lists so many.
  PathSet paths(std::size_t most) const;

 private:
  struct DagNode {
    std::vector<Node> next;
    long double paths_to_target = 0;  ///< To the target.
  };

  void list_paths(std::size_t most, PathSet& set) const;

  Knowledge& knowledge_;
  BallPair balls_;
  Node source_ = 0;
  std::unordered_map<Node, DagNode> nodes_;  ///< The nodes that lead on to the target.
};

}  // namespace wormpath
