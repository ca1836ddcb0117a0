#include "routing/knowledge/link_test_results.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace wormpath {

std::size_t LinkTestResults::bytes() const {
  constexpr std::size_t heap_overhead = 16;
  return places_.bytes() + tables_.size() * (sizeof(Table) + heap_overhead) +
         slot_count_ * sizeof(Slot) + wide_orders_.size() * sizeof(wide_orders_[0]);
}

void LinkTestResults::pack(const Pair& pair, Slot& slot) {
  constexpr std::int64_t order_limit = 1 << 27;
  const std::int64_t newest = std::max(pair[0].order, pair[1].order);
  const bool fits =
      newest >= 0 && newest < order_limit &&
      std::ranges::all_of(pair, [&](LinkObservation observation) {
        return observation.order == newest || observation.status == LinkStatus::unknown;
      });
  slot.status = static_cast<unsigned>(pair[0].status) | static_cast<unsigned>(pair[1].status) << 2;
  if (fits && slot.is_wide == 0) {
    slot.order = static_cast<std::uint32_t>(newest);
    return;
  }
  if (slot.is_wide == 0) {
    if (std::ssize(wide_orders_) == order_limit) throw std::bad_alloc();
    slot.is_wide = 1;
    slot.order = static_cast<std::uint32_t>(wide_orders_.size());
    wide_orders_.emplace_back();
  }
  wide_orders_[slot.order] = {pair[0].order, pair[1].order};
}

void LinkTestResults::record_at(Node node, Node other, std::size_t direction,
                                LinkObservation observation, std::int64_t unix_ms) {
  if (!tested_[node]) {
    tested_[node] = true;
    places_.edit(node) = static_cast<Node>(tables_.size());
    tables_.emplace_back();
  }
  Table& table = tables_[places_[node]];
  if (table.slots.empty() || table.slots[place_of(table.slots, other)].is_vacant()) {
    if (4 * ++table.used > 3 * table.slots.size()) enlarge(table);
  }
  Slot& slot = table.slots[place_of(table.slots, other)];
  Pair pair = unpack(slot);
  pair[direction] = newer_of(pair[direction], observation);
  slot.other = other;
  pack(pair, slot);
  if (unix_ms != 0 && (table.oldest_unix_ms == 0 || unix_ms < table.oldest_unix_ms))
    table.oldest_unix_ms = unix_ms;
  table.newest_unix_ms = std::max(table.newest_unix_ms, unix_ms);
}

void LinkTestResults::enlarge(Table& table) {
  const std::size_t more = std::max<std::size_t>(2, table.slots.size());
  slot_count_ += more;
  for (const Slot& slot :
       std::exchange(table.slots, std::vector<Slot>(table.slots.size() + more))) {
    if (!slot.is_vacant()) table.slots[place_of(table.slots, slot.other)] = slot;
  }
}

}  // namespace wormpath
