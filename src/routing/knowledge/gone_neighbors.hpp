#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <utility>

#include "routing/knowledge/own_lists.hpp"

namespace wormpath {

/// The edges that EdgeIndex has left out because one of their nodes is gone, which means that it
/// was reported not to exist. They are restored if that node comes back. Until then a lower bound
/// must allow for them, since a node that seems gone may only be private, and a path may pass
/// through it.
class GoneNeighbors {
 public:
  GoneNeighbors(const SourceProfile& source, const NodeStates& nodes, const OwnLists& lists)
      : nodes_(nodes), lists_(lists), may_be_private_(!source.traits.lists_gone_nodes) {}

  /// Whether the list has lost an edge to a gone node that may be private and is not avoided.
  bool any_in(Query list) const { return !counts_.empty() && counts_.contains(key_of(list)); }

  void add(Query list, Node gone_node);
  /// Removes one edge to a node that has come back, and returns the list that had lost it. Returns
  /// nothing once no such edge is left.
  std::optional<Query> take_edge_to(Node node);
  bool has_edge_to(Node gone_node) const { return edges_.contains(gone_node); }
  /// Call this after the set of avoided nodes has changed.
  void recount();
  void clear();

 private:
  using Key = std::pair<Node, std::size_t>;
  Key key_of(Query list) const { return {list.node, lists_.side(list)}; }

  const NodeStates& nodes_;
  const OwnLists& lists_;
  bool may_be_private_;
  std::multimap<Node, Query> edges_;   ///< From a gone node to the lists that contain it.
  std::map<Key, std::size_t> counts_;  ///< For each list, the number of edges behind `any_in`.
};

}  // namespace wormpath
