#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "base/sparse.hpp"
#include "routing/knowledge/testimony.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// The newest word on each link that has been tested. A search asks about the pairs of one node
/// with many, so each node has a small table of its own, which then stays in the processor's cache.
class LinkWords {
 public:
  /// What is known between a node and one other.
  struct Pair {
    Node other = 0;
    std::array<Testimony::Says, 2> says{};  ///< Of the link to the other, and of the one back.
    std::array<std::int64_t, 2> orders{Testimony::oldest, Testimony::oldest};

    bool is_vacant() const { return says == decltype(says){}; }
    Testimony word(std::size_t way) const { return {says[way], orders[way]}; }
  };

  /// Nodes below `node_count` may then be asked about.
  void fit(std::size_t node_count) {
    places_.fit(node_count);
    tested_.resize(node_count);
  }

  void record(Node from, Node to, Testimony word, std::int64_t unix_ms) {
    record_at(from, to, 0, word, unix_ms);
    record_at(to, from, 1, word, unix_ms);
  }

  bool names(Node node) const { return tested_[node]; }

  /// Null if there is no word on either link between them.
  const Pair* between(Node node, Node other) const {
    if (!tested_[node] || !tested_[other]) return nullptr;
    const std::vector<Pair>& slots = tables_[places_[node]].slots;
    const Pair& pair = slots[slot_of(slots, other)];
    return pair.is_vacant() ? nullptr : &pair;
  }

  /// For a node that it `names`. Some are vacant.
  std::span<const Pair> pairs_of(Node node) const { return tables_[places_[node]].slots; }
  /// Of the oldest word on a link of the node; zero if none has a time.
  std::int64_t oldest_unix_ms(Node node) const {
    return tested_[node] ? tables_[places_[node]].oldest_unix_ms : 0;
  }

  std::size_t bytes() const {
    return places_.bytes() + tables_.capacity() * sizeof(Table) + slot_count_ * sizeof(Pair);
  }

 private:
  struct Table {
    std::vector<Pair> slots;  ///< Open addressing; the size is a power of two, and one is vacant.
    std::size_t used = 0;
    std::int64_t oldest_unix_ms = 0;
  };

  static std::size_t slot_of(const std::vector<Pair>& slots, Node other) {
    std::size_t slot = other * std::uint64_t{0x9e3779b97f4a7c15} >> 32;
    for (;; ++slot) {
      slot &= slots.size() - 1;
      if (slots[slot].other == other || slots[slot].is_vacant()) return slot;
    }
  }

  void record_at(Node node, Node other, std::size_t way, Testimony word, std::int64_t unix_ms) {
    if (!tested_[node]) {
      tested_[node] = true;
      places_.edit(node) = static_cast<Node>(tables_.size());
      tables_.emplace_back();
    }
    Table& table = tables_[places_[node]];
    if (table.slots.empty() || table.slots[slot_of(table.slots, other)].is_vacant()) {
      if (4 * ++table.used > 3 * table.slots.size()) enlarge(table);
    }
    Pair& pair = table.slots[slot_of(table.slots, other)];
    const Testimony newest = weigh(pair.word(way), word);
    pair.other = other;
    pair.says[way] = newest.says;
    pair.orders[way] = newest.order;
    if (unix_ms != 0 && (table.oldest_unix_ms == 0 || unix_ms < table.oldest_unix_ms))
      table.oldest_unix_ms = unix_ms;
  }

  void enlarge(Table& table) {
    const std::size_t more = std::max<std::size_t>(2, table.slots.size());
    slot_count_ += more;
    for (const Pair& pair :
         std::exchange(table.slots, std::vector<Pair>(table.slots.size() + more))) {
      if (!pair.is_vacant()) table.slots[slot_of(table.slots, pair.other)] = pair;
    }
  }

  std::vector<bool> tested_;
  SparseVector<Node> places_;  ///< In `tables_`.
  std::vector<Table> tables_;
  std::size_t slot_count_ = 0;
};

}  // namespace wormpath
