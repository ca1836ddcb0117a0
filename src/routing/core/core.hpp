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
  Core(const ListCache& lists, const Rings& rings);

  std::size_t size() const override { return members_.size(); }
  std::span<const Node> neighbors(Node rank) const override { return graph_[rank]; }
  const Adjacency& graph() const { return graph_; }
  std::size_t bytes() const;
  Node member(Node rank) const { return members_[rank]; }

  /// For a node of either ring: its own rank if it is inner, else the ranks next to it, sorted.
  std::span<const Node> entries(Node node) const {
    const Door& door = doors_[node];
    return door.count <= 1 ? std::span(&door.first, 1)
                           : std::span(entries_.data() + door.first, door.count);
  }

  void prefetch_entries(Node node) const { __builtin_prefetch(&doors_[node]); }

 private:
  /// Most of the outer ring has one entry, which is kept in place to spare a cache miss.
  struct Door {
    Node first = 0;  ///< A rank, or with several entries their offset.
    std::uint32_t count = 0;
  };

  void open_doors(const ListCache& lists);
  void link_members(const ListCache& lists, const Rings& rings);

  std::vector<Node> members_;
  Adjacency graph_;
  std::vector<Door> doors_;
  std::vector<Node> entries_;
};

}  // namespace wormpath
