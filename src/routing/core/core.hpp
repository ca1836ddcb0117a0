#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/adjacency.hpp"
#include "routing/core/rings.hpp"
#include "wormpath/core_solver.hpp"

namespace wormpath {

/// A finished core, laid out for routing through it. Immutable.
///
/// Members get ranks from zero by falling degree, so that the graph is compact, the entry of
/// highest degree is the first, and nothing depends on the oracle's numbering.
class Core final : public CoreGraph {
 public:
  Core(const Knowledge& knowledge, const Rings& rings);

  std::size_t size() const override { return members_.size(); }
  std::span<const Node> neighbors(Node rank) const override { return graph_[rank]; }
  const Adjacency& graph() const { return graph_; }
  std::size_t bytes() const;
  Node member(Node rank) const { return members_[rank]; }

  /// For a node of either ring: its own rank if it is inner, else the ranks next to it, sorted.
  std::span<const Node> entries(Node node) const {
    const Entries& own = entries_of_[node];
    return own.count <= 1 ? std::span(&own.first, 1)
                          : std::span(shared_.data() + own.first, own.count);
  }

  void prefetch_entries(Node node) const { __builtin_prefetch(&entries_of_[node]); }

 private:
  /// Most of the outer ring has one entry, which is kept in place to spare a cache miss.
  struct Entries {
    Node first = 0;  ///< A rank, or with several entries their offset.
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
