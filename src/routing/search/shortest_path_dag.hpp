#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "routing/search/ball_pair.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// The directed acyclic graph of all shortest known paths between two nodes. AllPathsMethod counts
/// and lists the paths from it. It makes no request.
class ShortestPathDag {
 public:
  explicit ShortestPathDag(Knowledge& knowledge) : knowledge_(knowledge), balls_(knowledge) {}

  /// Builds the graph. `length` is that of the shortest known path, and at least one. A node is
  /// left out if a path may not be allowed to use it: it may not exist, or may be a redirect or an
  /// organization. Returns the queries for the lists that would settle that. The caller fetches
  /// those and then builds the graph again.
  std::vector<Query> build_dag(Node source, Node target, std::uint32_t length);
  /// Counts all the paths, and lists at most `most` of them.
  PathSet paths(std::size_t most) const;
  /// Returns a node that `build_dag` left out because it cannot be vetted, if there is one.
  std::optional<Node> unvettable() const { return unvettable_; }

 private:
  struct DagNode {
    std::vector<Node> next;
    long double paths_to_target = 0;
  };

  /// Grows the balls until one hop is left between them, and sets `frontiers_`.
  void grow_balls(Node source, Node target, std::uint32_t length);
  void list_paths(std::size_t most, PathSet& set) const;

  Knowledge& knowledge_;
  BallPair balls_;
  std::array<std::vector<Node>, 2>
      frontiers_;  ///< Each ball's outermost nodes that a path may use.
  Node source_ = 0;
  std::unordered_map<Node, DagNode> nodes_;  ///< The nodes from which the target can be reached.
  std::optional<Node> unvettable_;
};

}  // namespace wormpath
