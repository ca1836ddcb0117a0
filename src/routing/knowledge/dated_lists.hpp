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

/// Stores the latest version of each list, with the dates of its pages. Evidence and OwnLists are
/// built on it, and it compares no list with another. Spans of entries stay valid until `reset`.
class DatedLists {
 public:
  struct Shape {
    bool two_sided = false;  ///< If false, a node's in-list is the same as its out-list.
    bool sorted = false;     ///< Whether to sort each page, which makes `observe` fast.
    bool dense = false;      ///< Whether to use memory for every node, which makes lookups faster.
  };

  explicit DatedLists(Shape shape) : shape_(shape) {}

  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count);
  /// Drops every list. Call `fit` next.
  void reset() { *this = DatedLists(shape_); }
  std::size_t bytes() const {
    return arena_.bytes() + lists_[0].bytes() + lists_[1].bytes() +
           pages_.size() * sizeof(PageDate);
  }
  /// Stores a list, leaving out any entry for the list's own node. There must be at least one page,
  /// and the pages must cover the entries.
  void put(const List& list, std::span<const PageDate> pages);
  /// Whether the same list is stored already, with the same dates.
  bool has(const List& list, std::span<const PageDate> dates) const;
  /// Stores a list from a source that gives no dates. It has no pages, and `order` says how new it
  /// is compared with the other lists.
  void put(const List& list, std::uint32_t order);
  /// Drops both of the node's lists. An empty `state` makes them unfetched.
  void clear(Node node, std::optional<ListState> state);
  void set_state(Query query, ListState state) {
    states_[side(query)][query.node] = code_of(state);
  }
  /// Changes the order of a list that was stored without dates.
  void set_order(Query query, std::uint32_t order);

  std::optional<ListState> state(Query query) const {
    const std::uint8_t code = states_[side(query)][query.node];
    return code == never_fetched ? std::nullopt : std::optional(static_cast<ListState>(code - 1));
  }
  std::span<const Node> entries(Query query) const {
    const Node* list = find(query);
    return list == nullptr ? std::span<const Node>() : std::span(list + header, list[entry_count]);
  }
  /// The span is valid until the next `put`.
  std::span<const PageDate> pages(Query query) const {
    const Node* list = find(query);
    return list == nullptr || list[page_count] == 0
               ? std::span<const PageDate>()
               : std::span(pages_).subspan(list[first_page], list[page_count]);
  }
  /// Returns what the list shows about its link with `other`. An entry is as new as its page, and
  /// the absence of an entry from a complete list is as new as the first page.
  LinkObservation observe(Query query, Node other) const;

  /// Prefetches the node's state and list pointer into the CPU cache. It must be inlined, because
  /// GCC removes a call that only prefetches.
  [[gnu::always_inline]] void prefetch(Node node) const {
    __builtin_prefetch(&states_[0][node]);
    __builtin_prefetch(shape_.dense ? &dense_lists_[0][node] : &lists_[0][node]);
  }
  /// Returns 1 for an in-list that is stored apart from the out-list, and 0 for any other list.
  std::size_t side(Query query) const {
    return static_cast<std::size_t>(shape_.two_sided && query.direction == Direction::in);
  }

 private:
  static constexpr std::uint8_t never_fetched = 0;
  static std::uint8_t code_of(ListState state) { return static_cast<std::uint8_t>(state) + 1; }
  /// The header that precedes a list's entries in the arena. For a list without pages, `first_page`
  /// holds its order.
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
