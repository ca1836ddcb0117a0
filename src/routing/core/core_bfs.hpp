#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "graph/adjacency.hpp"
#include "wormpath/core_solver.hpp"

namespace wormpath {

/// The default CoreSolver of the methods `e` and `h`: a bidirectional breadth-first search between
/// two sets of nodes of an undirected graph.
class CoreBfs final : public CoreSolver {
 public:
  /// The graph must outlive the solver.
  explicit CoreBfs(const Adjacency& graph);

  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override;

 private:
  struct Side {
    std::vector<Node> queue;
    std::size_t begin = 0;  ///< The frontier is the range of `queue` from `begin` to `end`.
    std::size_t end = 0;
    std::size_t volume = 0;  ///< The number of edges of the frontier's nodes.
    std::uint32_t depth = 0;
  };

  /// Depths are stored modulo three, which is enough to tell a layer from the two next to it.
  static std::uint8_t mark(int side, std::uint32_t depth) {
    return static_cast<std::uint8_t>((1U << (depth % 3)) << (side * 3));
  }
  static std::uint8_t any_mark(int side) { return static_cast<std::uint8_t>(7U << (side * 3)); }

  bool search(std::span<const Node> from, std::span<const Node> to, std::vector<Node>& path);
  void start(int side, std::span<const Node> nodes);
  void build_layer(int side);
  void trace(int side, Node node, std::vector<Node>& path) const;

  const Adjacency& graph_;
  std::vector<std::uint8_t> marks_;  ///< Every mark is zero between calls.
  std::array<Side, 2> sides_;
};

}  // namespace wormpath
