#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "routing/knowledge/change_log.hpp"
#include "routing/knowledge/edge_rows.hpp"
#include "routing/knowledge/gone_neighbors.hpp"
#include "routing/knowledge/load_state.hpp"
#include "routing/knowledge/own_lists.hpp"

namespace wormpath {

/// Keeps adjacency lists of the edges that exist according to the newest facts (see Evidence),
/// whichever node's list showed them. Searches read them through GraphView. They are built on first
/// use, since the methods `e`, `h` and `m` usually do without them, and are then updated fact by
/// fact.
///
/// Under lazy loading, which reads a large cache node by node, the index also holds unconfirmed
/// edges. Such an edge is suggested by a list that is not loaded, and is confirmed or removed when
/// that list is loaded.
class EdgeIndex {
 public:
  EdgeIndex(const SourceProfile& source, const NodeStates& nodes, const Evidence& evidence,
            OwnLists& lists, const LoadState& loaded, GoneNeighbors& gone_neighbors);

  bool is_built() const { return built_; }
  /// The index must have been built. The span is valid until the node's edges change.
  std::span<const Node> operator[](Query query) const { return rows_[query]; }
  /// Grows whenever an edge is removed, or a list that a search may have relied on turns out to be
  /// hidden.
  std::uint64_t revision() const { return revision_; }
  const ChangeLog& changes() const { return changes_; }
  std::size_t bytes() const { return rows_.bytes(); }

  void fit(std::size_t node_count);
  /// Builds the index from all lists and tests so far, unless it is built already.
  void build();
  /// Drops the index. Call `fit` next.
  void clear();

  // Call one of these after the other parts of Knowledge have stored a new fact.

  void on_list(Query query);
  void on_link_test(Node from, Node to);
  void on_state_change(Node node, NodeState before);

  /// Adds the unconfirmed edges that `mentions` suggest. Those are lists that contain the query's
  /// node and are not loaded.
  void add_unconfirmed(Query query, std::span<const Query> mentions);
  /// Removes the edges to those of `neighbors` that the node's newly loaded lists rule out.
  void check_unconfirmed(Query query, std::span<const Node> neighbors);

 private:
  void reserve_rows();
  void update_edge(Query query, Node neighbor);
  bool holds(Query query, Node neighbor);
  bool may_be_unconfirmed(Query query, Node neighbor) const;

  const NodeStates& nodes_;
  const Evidence& evidence_;
  OwnLists& lists_;
  const LoadState& loaded_;
  GoneNeighbors& gone_neighbors_;
  bool directed_;
  std::optional<Edges> paired_;
  EdgeRows rows_;
  bool built_ = false;
  ZeroedVector<std::uint8_t> indexed_;  ///< For each node, a bit for each of its lists in `rows_`.
  std::vector<std::pair<Node, Node>> pending_tests_;  ///< The links tested before `build`.
  std::uint64_t revision_ = 0;
  ChangeLog changes_;
  ZeroedVector<std::uint8_t> marks_;  ///< Scratch space by node, which is all zero between calls.
  std::vector<Node> scratch_;
};

}  // namespace wormpath
