#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/arena.hpp"
#include "routing/knowledge/link_observation.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The latest version of each list that has been taken in, with the dates of its pages. It compares
/// no list with another. Spans of entries stay valid until `reset`.
class DatedLists {
 public:
  struct Shape {
    bool two_sided = false;  ///< Otherwise a node's in-list is its out-list.
    bool sorted = false;     ///< Each page is sorted, which makes `observe` quick.
    bool dense = false;      ///< Takes memory for every node, and finds a list sooner.
  };

  explicit DatedLists(Shape shape) : shape_(shape) {}

  /// Nodes below `node_count` may then be asked about.
  void fit(std::size_t node_count);
  /// Drops every list. Call `fit` next.
  void reset() { *this = DatedLists(shape_); }
  std::size_t bytes() const {
    return arena_.bytes() + lists_[0].bytes() + lists_[1].bytes() +
           pages_.size() * sizeof(PageDate);
  }
  /// Leaves out the owner itself. There must be a page, and the pages must cover the entries.
  void put(const List& list, std::span<const PageDate> pages);
  /// Whether putting it would change nothing.
  bool has(const List& list, std::span<const PageDate> dates) const;
  /// For a source that gives no dates. Such a list has no pages, and only a place among the others.
  void put(const List& list, std::uint32_t order);
  /// Drops both of the node's lists. An empty `state` makes them unfetched.
  void clear(Node node, std::optional<ListState> state);
  void set_state(Query query, ListState state) {
    states_[side(query)][query.node] = code_of(state);
  }
  /// For a list whose source gave no dates, once its place among the others is known.
  void set_order(Query query, std::uint32_t order);

  std::optional<ListState> state(Query query) const {
    const std::uint8_t code = states_[side(query)][query.node];
    return code == never_fetched ? std::nullopt : std::optional(static_cast<ListState>(code - 1));
  }
  std::span<const Node> entries(Query query) const {
    const Node* list = find(query);
    return list == nullptr ? std::span<const Node>() : std::span(list + header, list[entry_count]);
  }
  /// Valid until the next `put`.
  std::span<const PageDate> pages(Query query) const {
    const Node* list = find(query);
    return list == nullptr || list[page_count] == 0
               ? std::span<const PageDate>()
               : std::span(pages_).subspan(list[first_page], list[page_count]);
  }
  /// What the list says of its link with `other`.
  LinkObservation observe(Query query, Node other) const;

  /// Starts to bring what is kept about a node into the processor's cache. GCC drops a call that
  /// only prefetches, unless it is inlined.
  [[gnu::always_inline]] void prefetch(Node node) const {
    __builtin_prefetch(&states_[0][node]);
    __builtin_prefetch(shape_.dense ? &dense_lists_[0][node] : &lists_[0][node]);
  }
  std::size_t side(Query query) const {
    return static_cast<std::size_t>(shape_.two_sided && query.direction == Direction::in);
  }

 private:
  static constexpr std::uint8_t never_fetched = 0;
  static std::uint8_t code_of(ListState state) { return static_cast<std::uint8_t>(state) + 1; }
  /// What stands before a list's entries in the arena. Without pages, the first is its order.
  enum Field : std::size_t { first_page, page_count, entry_count, header };

  Node* find(Query query) const {
    return shape_.dense ? dense_lists_[side(query)][query.node] : lists_[side(query)][query.node];
  }
  void place(Query query, Node* list) {
    (shape_.dense ? dense_lists_[side(query)][query.node] : lists_[side(query)].edit(query.node)) =
        list;
  }

  Shape shape_;
  Arena arena_;
  std::array<ZeroedVector<std::uint8_t>, 2> states_;
  std::array<SparseVector<Node*>, 2> lists_;
  std::array<ZeroedVector<Node*>, 2> dense_lists_;
  std::vector<PageDate> pages_;
};

}  // namespace wormpath
