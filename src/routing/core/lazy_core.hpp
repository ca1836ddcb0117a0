#pragma once

#include <unordered_map>
#include <vector>

#include "base/sparse.hpp"
#include "routing/core/core_layout.hpp"
#include "routing/core/rings.hpp"
#include "routing/knowledge/ball.hpp"

namespace wormpath {

/// A core that is loaded from a large cache only as far as one inquiry needs it. It is also its own
/// CoreSolver. It follows GraphView::edges, which may include edges that a list not yet loaded
/// would rule out, so a path through it must be checked. Ranks are in order of joining. Even its
/// const members load nodes, and so need the Network's exclusive lock.
class LazyCore final : public CoreLayout, public CoreSolver {
 public:
  LazyCore(Knowledge& knowledge, const Rings& rings);

  /// Call this before each inquiry. During one inquiry, a node's entries stay as they were first
  /// seen.
  void restart() { next_to_.clear(); }
  /// Whether the node is a member or a neighbor of one.
  bool touches(Node node) const { return !entries(node).empty(); }

  std::size_t size() const override { return rings_.members().size(); }
  std::span<const Node> neighbors(Node rank) const override { return ranks_next_to(member(rank)); }
  Node member(Node rank) const override { return rings_.members()[rank]; }
  std::span<const Node> entries(Node node) const override;
  Node best_entry(std::span<const Node> nodes) const override;
  bool is_next_to(Node rank, Node node) const override;

  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override;

 private:
  std::span<const Node> ranks_next_to(Node node) const;

  Knowledge& knowledge_;
  const Rings& rings_;
  SparseVector<Node> ranks_;
  mutable std::unordered_map<Node, std::vector<Node>> next_to_;
  std::array<Ball, 2> balls_;
};

}  // namespace wormpath
