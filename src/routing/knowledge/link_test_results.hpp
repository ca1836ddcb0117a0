#pragma once

#include <array>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/link_observation.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// The newest test result for each link that has been tested, as part of Evidence. A search looks
/// up one node against many others, so each node has a small hash table of its own, which stays in
/// the CPU cache.
class LinkTestResults {
 public:
  /// The results for the link from one node to another, and for the link back.
  using Pair = std::array<LinkObservation, 2>;

  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count) {
    places_.fit(node_count);
    tested_.resize(node_count);
  }

  void record(Node from, Node to, LinkObservation observation, std::int64_t unix_ms) {
    record_at(from, to, 0, observation, unix_ms);
    record_at(to, from, 1, observation, unix_ms);
  }

  bool has_node(Node node) const { return tested_[node]; }
  /// Whether either link between the two nodes has been tested.
  bool has_pair(Node node, Node other) const { return !find(node, other).is_vacant(); }
  Pair between(Node node, Node other) const { return unpack(find(node, other)); }
  /// The number of nodes that this node has been tested against.
  std::size_t pairs_of(Node node) const { return tested_[node] ? tables_[places_[node]].used : 0; }

  /// Counts the nodes that `node` has been tested against and that satisfy `picked`.
  /// `has_node(node)` must hold.
  template <class Predicate>
  std::size_t count_others(Node node, const Predicate& picked) const {
    std::size_t count = 0;
    for (const Slot& slot : tables_[places_[node]].slots)
      count += static_cast<std::size_t>(!slot.is_vacant() && picked(slot.other));
    return count;
  }
  /// These two return the time of the oldest and of the newest test of one of the node's links, or
  /// zero if no test has a time.
  std::int64_t oldest_unix_ms(Node node) const {
    return tested_[node] ? tables_[places_[node]].oldest_unix_ms : 0;
  }
  std::int64_t newest_unix_ms(Node node) const {
    return tested_[node] ? tables_[places_[node]].newest_unix_ms : 0;
  }

  std::size_t bytes() const;

 private:
  /// A Pair packed into eight bytes. Its two results nearly always come from one test, and so have
  /// the same order.
  struct Slot {
    Node other = 0;
    std::uint32_t status : 4 = 0;   ///< Each of the two results takes two bits.
    std::uint32_t is_wide : 1 = 0;  ///< If set, `order` is an index into `wide_orders_`.
    std::uint32_t order : 27 = 0;

    bool is_vacant() const { return status == 0; }
  };
  struct Table {
    /// The table uses open addressing. Its size is a power of two, and at least one slot is vacant.
    std::vector<Slot> slots;
    std::size_t used = 0;
    std::int64_t oldest_unix_ms = 0;
    std::int64_t newest_unix_ms = 0;
  };

  static std::size_t place_of(const std::vector<Slot>& slots, Node other) {
    std::size_t place = other * std::uint64_t{0x9e3779b97f4a7c15} >> 32;
    for (;; ++place) {
      place &= slots.size() - 1;
      if (slots[place].other == other || slots[place].is_vacant()) return place;
    }
  }

  Slot find(Node node, Node other) const {
    if (!tested_[node] || !tested_[other]) return {};
    const std::vector<Slot>& slots = tables_[places_[node]].slots;
    return slots[place_of(slots, other)];
  }

  Pair unpack(Slot slot) const {
    Pair pair;
    for (std::size_t direction = 0; direction < 2; ++direction) {
      const auto status = static_cast<LinkStatus>(slot.status >> (2 * direction) & 3);
      if (status != LinkStatus::unknown)
        pair[direction] = {status,
                           slot.is_wide != 0 ? wide_orders_[slot.order][direction] : slot.order};
    }
    return pair;
  }

  void pack(const Pair& pair, Slot& slot);
  void record_at(Node node, Node other, std::size_t direction, LinkObservation observation,
                 std::int64_t unix_ms);
  void enlarge(Table& table);

  std::vector<bool> tested_;
  SparseVector<Node> places_;  ///< Each tested node's index in `tables_`.
  std::vector<Table> tables_;
  std::vector<std::array<std::int64_t, 2>> wide_orders_;
  std::size_t slot_count_ = 0;
};

}  // namespace wormpath
