#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/sparse.hpp"
#include "graph/pairing.hpp"
#include "routing/knowledge/arena.hpp"

namespace wormpath {

/// The adjacency lists behind EdgeIndex. Edges can be added and removed, and each is stored at both
/// of its nodes.
class EdgeRows {
 public:
  explicit EdgeRows(bool directed) : directed_(directed) {}

  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count) {
    for (std::size_t i = 0; i <= side(Direction::in); ++i) rows_[i].fit(node_count);
  }

  std::size_t bytes() const { return arena_.bytes() + rows_[0].bytes() + rows_[1].bytes(); }

  std::span<const Node> operator[](Query query) const {
    const Row& row = rows_[side(query.direction)][query.node];
    return {row.nodes, row.size};
  }

  void reserve(Query query, std::uint32_t capacity) {
    if (capacity <= rows_[side(query.direction)][query.node].capacity) return;
    Row& row = row_of(query);
    Node* larger = arena_.allocate(row.capacity = capacity);
    std::copy_n(row.nodes, row.size, larger);
    row.nodes = larger;
  }

  /// Adds edges from the query's node to `neighbors`. None of them may be present already.
  void add(Query query, std::span<const Node> neighbors) {
    if (neighbors.empty()) return;
    const Direction back = opposite(query.direction);
    // Prefetching in a separate loop lets the cache misses overlap.
    for (const Node neighbor : neighbors) __builtin_prefetch(&row_of({neighbor, back}), 1);
    make_room(query, static_cast<std::uint32_t>(neighbors.size()));
    Row& row = row_of(query);
    std::ranges::copy(neighbors, row.nodes + row.size);
    row.size += static_cast<std::uint32_t>(neighbors.size());
    for (const Node neighbor : neighbors) {
      make_room({neighbor, back}, 1);
      Row& mirror = row_of({neighbor, back});
      mirror.nodes[mirror.size++] = query.node;
    }
  }

  /// Removes the node's edges to the neighbors for which `should_remove` holds, and returns how
  /// many it removed.
  template <class Predicate>
  std::size_t remove_if(Query query, Predicate should_remove) {
    if ((*this)[query].empty()) return 0;
    return shrink(row_of(query), [&](Node neighbor) {
      if (!should_remove(neighbor)) return false;
      shrink(row_of({neighbor, opposite(query.direction)}),
             [&](Node other) { return other == query.node; });
      return true;
    });
  }

 private:
  struct Row {
    Node* nodes = nullptr;
    std::uint32_t size = 0;
    std::uint32_t capacity = 0;
  };

  std::size_t side(Direction direction) const {
    return static_cast<std::size_t>(directed_ && direction == Direction::in);
  }
  Row& row_of(Query query) { return rows_[side(query.direction)].edit(query.node); }
  void make_room(Query query, std::uint32_t more) {
    const Row& row = row_of(query);
    if (row.size + more > row.capacity)
      reserve(query, std::max({4U, row.capacity * 2, row.size + more}));
  }
  template <class Predicate>
  static std::size_t shrink(Row& row, Predicate should_remove) {
    const std::uint32_t before = row.size;
    row.size = static_cast<std::uint32_t>(
        std::remove_if(row.nodes, row.nodes + row.size, should_remove) - row.nodes);
    return before - row.size;
  }

  bool directed_;
  Arena arena_;
  std::array<SparseVector<Row>, 2> rows_;
};

}  // namespace wormpath
