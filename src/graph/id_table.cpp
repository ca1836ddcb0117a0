#include "graph/id_table.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace wormpath {
namespace {

constexpr std::size_t max_inline_bytes = 7;
constexpr std::uint64_t hashed_mark = std::uint64_t{1} << 63;

std::uint64_t key_of(std::string_view id) {
  if (id.size() > max_inline_bytes) return std::hash<std::string_view>{}(id) | hashed_mark;
  std::uint64_t key = 1;  // This bit makes ids differ that differ only in leading zero bytes.
  for (const char byte : id) key = key << 8 | static_cast<unsigned char>(byte);
  return key;
}

}  // namespace

Node IdTable::intern(std::string_view id) {
  return intern(key_of(id), id);
}

Node IdTable::intern(std::uint64_t key, std::string_view id) {
  if (size() * 4 >= slots_.size() * 3) grow();
  Slot& slot = slots_[probe(key, id)];
  if (slot.node == vacant) {
    if (size() == vacant)
      throw Error(ErrorKind::usage, "too many nodes: the limit is 4,294,967,295");
    arena_.append(id);
    ends_.push_back(arena_.size());
    slot = {key, static_cast<Node>(size() - 1)};
  }
  return slot.node;
}

std::optional<Node> IdTable::find(std::string_view id) const {
  if (slots_.empty()) return std::nullopt;
  const Node node = slots_[probe(key_of(id), id)].node;
  return node == vacant ? std::nullopt : std::optional(node);
}

std::array<Node, IdTable::batch_size> IdTable::intern_batch(std::span<const std::string_view> ids) {
  if (slots_.empty()) grow();
  std::array<std::uint64_t, batch_size> keys{};
  for (std::size_t at = 0; at < ids.size(); ++at) {
    keys[at] = key_of(ids[at]);
    __builtin_prefetch(&slots_[first_slot_for(keys[at])]);
  }
  // Finding a long id takes two more reads, each at an address that the one before gives: its
  // offset, and its text. Each is prefetched for the whole batch in turn.
  std::array<Node, batch_size> nodes{};
  std::size_t candidates = 0;
  for (std::size_t at = 0; at < ids.size(); ++at) {
    if (ids[at].size() <= max_inline_bytes) continue;
    std::size_t slot = first_slot_for(keys[at]);
    while (slots_[slot].node != vacant && slots_[slot].key != keys[at]) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    if (slots_[slot].node == vacant) continue;
    nodes[candidates++] = slots_[slot].node;
    __builtin_prefetch(&ends_[slots_[slot].node]);
  }
  for (const Node node : std::span(nodes).first(candidates)) __builtin_prefetch(text(node).data());
  for (std::size_t at = 0; at < ids.size(); ++at) nodes[at] = intern(keys[at], ids[at]);
  return nodes;
}

std::size_t IdTable::first_slot_for(std::uint64_t key) const {
  // Inline keys differ in few bits, so they are mixed first (the SplitMix64 finaliser).
  key = (key ^ key >> 30) * 0xbf58476d1ce4e5b9;
  key = (key ^ key >> 27) * 0x94d049bb133111eb;
  return (key ^ key >> 31) & (slots_.size() - 1);
}

std::size_t IdTable::probe(std::uint64_t key, std::string_view id) const {
  for (std::size_t at = first_slot_for(key);; at = (at + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[at];
    if (slot.node == vacant) return at;
    if (slot.key == key && (id.size() <= max_inline_bytes || text(slot.node) == id)) return at;
  }
}

void IdTable::grow() {
  const std::size_t capacity = std::max<std::size_t>(16, slots_.size() * 2);
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(capacity))) {
    if (slot.node == vacant) continue;
    std::size_t at = first_slot_for(slot.key);
    while (slots_[at].node != vacant) at = (at + 1) & (capacity - 1);
    slots_[at] = slot;
  }
}

}  // namespace wormpath
