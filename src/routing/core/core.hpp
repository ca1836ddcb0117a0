#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/adjacency.hpp"
#include "routing/core/core_layout.hpp"
#include "routing/core/rings.hpp"

namespace wormpath {

/// A finished core, laid out in memory for fast routing. It is immutable, so threads can share it.
///
/// Members are ranked from zero by falling degree. A node's "entries" are the members through which
/// a path from it can enter the core. The ranking keeps the graph compact, puts the entry of
/// highest degree first, and makes the result independent of the oracle's numbering.
class Core final : public CoreLayout {
 public:
  Core(const Knowledge& knowledge, const Rings& rings);

  std::size_t size() const override { return members_.size(); }
  std::span<const Node> neighbors(Node rank) const override { return graph_[rank]; }
  const Adjacency& graph() const { return graph_; }
  std::size_t bytes() const;
  Node member(Node rank) const override { return members_[rank]; }

  std::span<const Node> entries(Node node) const override {
    const Entries& own = entries_of_[node];
    return own.count <= 1 ? std::span(&own.first, 1)
                          : std::span(shared_.data() + own.first, own.count);
  }

  void prefetch_entries(std::span<const Node> nodes) const override {
    for (const Node node : nodes) __builtin_prefetch(&entries_of_[node]);
  }
  Node best_entry(std::span<const Node> nodes) const override {
    Node best = entries(nodes.front()).front();
    for (const Node node : nodes.subspan(1)) best = std::min(best, entries(node).front());
    return best;
  }
  bool is_next_to(Node rank, Node node) const override;

 private:
  /// Most nodes of the outer ring have a single entry, which is stored inline to avoid a cache
  /// miss.
  struct Entries {
    Node first = 0;  ///< The only entry's rank, or the offset of several entries in `shared_`.
    std::uint32_t count = 0;
  };

  void find_entries(const Knowledge& knowledge);
  void link_members(const Knowledge& knowledge, const Rings& rings);

  std::vector<Node> members_;
  Adjacency graph_;
  std::vector<Entries> entries_of_;
  std::vector<Node> shared_;  ///< The entries of the nodes that have several.
};

}  // namespace wormpath
