#pragma once

#include <array>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/link_observation.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// The newest word on each link that has been tested. A search asks about the pairs of one node
/// with many, so each node has a small table of its own, which then stays in the processor's cache.
class LinkTestResults {
 public:
  /// On the link from a node to another, and on the one back.
  using Pair = std::array<LinkObservation, 2>;

  /// Nodes below `node_count` may then be asked about.
  void fit(std::size_t node_count) {
    places_.fit(node_count);
    tested_.resize(node_count);
  }

  void record(Node from, Node to, LinkObservation observation, std::int64_t unix_ms) {
    record_at(from, to, 0, observation, unix_ms);
    record_at(to, from, 1, observation, unix_ms);
  }

  bool has_node(Node node) const { return tested_[node]; }
  /// Whether there is a word on either link between them.
  bool has_pair(Node node, Node other) const { return !find(node, other).is_vacant(); }
  Pair between(Node node, Node other) const { return unpack(find(node, other)); }
  std::size_t pairs_of(Node node) const { return tested_[node] ? tables_[places_[node]].used : 0; }

  /// Of a node that it `has_node`: how many of the nodes that it has a pair with are `picked`.
  template <class Predicate>
  std::size_t count_others(Node node, const Predicate& picked) const {
    std::size_t count = 0;
    for (const Slot& slot : tables_[places_[node]].slots)
      count += static_cast<std::size_t>(!slot.is_vacant() && picked(slot.other));
    return count;
  }
  /// Of the oldest word on a link of the node; zero if none has a time.
  std::int64_t oldest_unix_ms(Node node) const {
    return tested_[node] ? tables_[places_[node]].oldest_unix_ms : 0;
  }

  std::size_t bytes() const;

 private:
  /// A pair in eight bytes. Its two words nearly always come from one test, and share an order.
  struct Slot {
    Node other = 0;
    std::uint32_t status : 4 = 0;   ///< Two bits for each word.
    std::uint32_t is_wide : 1 = 0;  ///< Then `order` is a place in `wide_orders_`.
    std::uint32_t order : 27 = 0;

    bool is_vacant() const { return status == 0; }
  };
  struct Table {
    std::vector<Slot> slots;  ///< Open addressing; the size is a power of two, and one is vacant.
    std::size_t used = 0;
    std::int64_t oldest_unix_ms = 0;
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
    for (std::size_t way = 0; way < 2; ++way) {
      const auto status = static_cast<LinkStatus>(slot.status >> (2 * way) & 3);
      if (status != LinkStatus::unknown)
        pair[way] = {status, slot.is_wide != 0 ? wide_orders_[slot.order][way] : slot.order};
    }
    return pair;
  }

  void pack(const Pair& pair, Slot& slot);
  void record_at(Node node, Node other, std::size_t way, LinkObservation observation,
                 std::int64_t unix_ms);
  void enlarge(Table& table);

  std::vector<bool> tested_;
  SparseVector<Node> places_;  ///< In `tables_`.
  std::vector<Table> tables_;
  std::vector<std::array<std::int64_t, 2>> wide_orders_;
  std::size_t slot_count_ = 0;
};

}  // namespace wormpath
