#pragma once

#include <array>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "routing/knowledge/arena.hpp"
#include "routing/knowledge/list_cache.hpp"

namespace wormpath {

constexpr Direction opposite(Direction direction) {
  return direction == Direction::out ? Direction::in : Direction::out;
}

/// Every edge that any list has shown, seen from both of its ends.
///
/// Networks change between requests, so lists can disagree. The newer one wins: a complete list
/// removes the edges that it lacks, and a node that is gone loses all of its edges.
class KnownGraph {
 public:
  explicit KnownGraph(ListCache& lists) : lists_(lists) {}

  /// Takes in the lists that have arrived since the last call, the first time with the oracle's
  /// cache.
  void sync();

  std::span<const Node> neighbors(Node node, Direction direction = Direction::out) const {
    const Row& row = rows_[side(direction)][node];
    return {row.nodes, row.size};
  }
  /// Whether the node has lost an edge to one that is gone, and may only be private.
  bool borders_gone(Node node, Direction direction) const {
    return !borders_gone_.empty() && borders_gone_.contains({node, side(direction)});
  }
  std::size_t node_count() const { return rows_[0].size(); }
  /// Grows whenever an edge is removed, which outdates any search in progress.
  std::uint64_t removals() const { return removals_; }
  ListCache& lists() const { return lists_; }

 private:
  struct Row {
    Node* nodes = nullptr;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  std::size_t side(Direction direction) const {
    return static_cast<std::size_t>(lists_.traits().directed && direction == Direction::in);
  }
  void reserve_for_journal();
  void apply(Query query);
  void note_gone_neighbor(Node node, Direction direction);
  void append(Row& row, Node node) {
    if (row.size == row.capacity) enlarge(row);
    row.nodes[row.size++] = node;
  }
  void enlarge(Row& row);
  template <class Predicate>
  void remove_edges(Query query, Predicate doomed);

  ListCache& lists_;
  Arena arena_;
  std::array<std::vector<Row>, 2> rows_;
  std::vector<bool> marked_;  ///< All false between calls.
  std::set<std::pair<Node, std::size_t>> borders_gone_;
  std::size_t applied_ = 0;
  std::uint64_t removals_ = 0;
};

}  // namespace wormpath
