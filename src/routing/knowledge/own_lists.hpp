#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/evidence.hpp"

namespace wormpath {

/// Each node's own list: the neighbors that fetching that node showed. CoreGen and the methods `e`,
/// `h` and `m` follow these lists rather than all known edges, so that their results do not depend
/// on what else is cached.
///
/// Under `mutual` and `either`, a node's own list is the combination of its out-list and in-list.
/// Under any other reading of links, it is simply the list that the oracle delivered.
class OwnLists {
 public:
  /// An arrival records that a list has been received, and the requests that it cost.
  struct Arrival {
    Query query;
    std::uint32_t requests;
  };

  OwnLists(const SourceProfile& source, const NodeStates& nodes, Evidence& evidence);

  /// Returns nothing if the list has not been fetched or loaded.
  std::optional<ListState> state(Query query) const { return lists_->state(query); }
  /// Whether asking the oracle for the list could bring more of it.
  bool fetchable(Query query) const {
    const auto known = state(query);
    return !known || known == ListState::unfinished;
  }
  /// Whether the node is open, which means that it may have edges that its list has not shown.
  bool open(Query query) const {
    const auto known = state(query);
    return known != ListState::complete && (known != ListState::gone || !lists_gone_nodes_);
  }
  /// The span stays valid until the cache is evicted (see CachePolicy).
  std::span<const Node> entries(Query query) const { return lists_->entries(query); }
  std::span<const PageDate> pages(Query query) const { return lists_->pages(query); }
  [[gnu::always_inline]] void prefetch(Node node) const { lists_->prefetch(node); }
  /// Returns 1 for an in-list of a directed network, and 0 for any other list.
  std::size_t side(Query query) const { return lists_->side(query); }
  /// Every list that has been received, oldest first. Loading the whole cache reorders them, and
  /// eviction drops them. At all other times, new ones are only appended.
  const std::vector<Arrival>& arrivals() const { return arrivals_; }
  std::size_t bytes() const;

  // The following are for the other parts of Knowledge.

  void fit(std::size_t node_count);
  /// Drops the combined lists and the arrivals. Call `fit` next.
  void clear();
  /// Drops both lists of a node whose state has changed.
  void clear_node(Node node);
  /// Stores a list without dates, which counts as newer than every list before it.
  void put_undated(const List& list) { lists_->put(list, ++undated_lists_); }
  /// Stores a list as the oracle delivered it, except that each alias is replaced by the node that
  /// it was merged into.
  void put_dated(List list, std::span<const PageDate> pages);
  /// Rebuilds the node's own list from its out-list and in-list, under `mutual` or `either`.
  void combine(Node node, ListState state);
  void mark_hidden(Query query) { lists_->set_state(query, ListState::hidden); }
  void add_arrival(Arrival arrival) { arrivals_.push_back(arrival); }
  /// Appends an arrival for a list that is stored already. A list without dates then counts as the
  /// newest.
  void repeat_arrival(Query query);
  /// Removes all arrivals and returns them.
  std::vector<Arrival> take_arrivals();

 private:
  static constexpr std::int64_t no_page_yet = LinkObservation::oldest;
  struct NewestPage {
    std::int64_t order = no_page_yet;
  };

  const NodeStates& nodes_;
  Evidence& evidence_;
  std::optional<Edges> paired_;
  bool dated_;
  bool lists_gone_nodes_;
  DatedLists combined_{{}};
  DatedLists* lists_;  ///< Points to `combined_` if lists are paired, and else to Evidence's lists.
  SparseVector<NewestPage> newest_;  ///< This is kept only if lists are paired.
  std::vector<Arrival> arrivals_;
  std::uint32_t undated_lists_ = 0;
  ZeroedVector<std::uint8_t> marks_;  ///< Scratch space by node, which is all zero between calls.
  std::vector<Node> scratch_;
};

}  // namespace wormpath
