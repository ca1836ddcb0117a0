#pragma once

#include <cstdint>
#include <span>

#include "routing/knowledge/cache_loader.hpp"

namespace wormpath {

/// The graph of all known edges, as searches traverse it. Asking for a node's edges loads them from
/// the oracle's cache if that is necessary.
///
/// Under lazy loading, which reads a large cache node by node, a node's edges may include
/// unconfirmed ones, which the neighbor's unloaded lists would rule out. An extra edge can only
/// lower a lower bound, so bounds stay true. A path is real once CacheLoader::load_own_facts has
/// run for its nodes and `revision` has not changed.
class GraphView {
 public:
  GraphView(const KnowledgeData& data, CacheLoader& loader) : data_(data), loader_(loader) {}

  /// The span is valid until the node's edges change. Loading may raise NodeStates::count and
  /// `revision`.
  std::span<const Node> edges(Node node, Direction direction = Direction::out) {
    loader_.load_edges({&node, 1});
    return data_.edges[{node, direction}];
  }
  /// Returns the node's edges without loading that node, so under lazy loading some may be missing.
  /// Use them for heuristics, and never for a proof.
  std::span<const Node> loaded_edges(Node node, Direction direction = Direction::out) {
    loader_.load_edges({});
    return data_.edges[{node, direction}];
  }
  /// Loads neighbors until one of the node's edges is confirmed, or none is left.
  bool has_confirmed_edge(Node node, Direction direction) {
    while (!edges(node, direction).empty()) {
      const Node neighbor = edges(node, direction).front();
      if (data_.loaded.has_lists(neighbor)) return true;
      loader_.load_lists(neighbor);
    }
    return false;
  }
  /// Returns the number of the node's edges, or a guess if they are not loaded. It loads nothing.
  std::size_t estimated_degree(Query query) const {
    const std::size_t known = data_.edges.is_built() ? data_.edges[query].size() : 0;
    const bool is_loaded =
        !data_.loaded.is_lazy() || data_.loaded.level(query.node) == LoadLevel::mentions;
    return is_loaded ? known : known + typical_degree;
  }
  /// Whether the node has an edge to a node that seems gone, but may only be private.
  bool has_gone_neighbor(Node node, Direction direction) const {
    return data_.gone_neighbors.any_in({node, direction});
  }
  /// Grows whenever an edge is removed, a node changes state or the avoided nodes change. A search
  /// that sees it grow must start again. Adding an edge does not raise it.
  std::uint64_t revision() const { return data_.nodes.revision() + data_.edges.revision(); }
  /// Has each node whose list has arrived or has changed its state, and both nodes of each tested
  /// link. Under eager loading, and while `revision` stays the same, every new edge has one of its
  /// nodes in this log.
  const ChangeLog& changes() const { return data_.edges.changes(); }

 private:
  static constexpr std::size_t typical_degree = 30;

  const KnowledgeData& data_;
  CacheLoader& loader_;
};

}  // namespace wormpath
