// The saved form of a LabelIndex is each of its arrays after its length, followed by a checksum.
#include "routing/labels/label_index.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "text/hash.hpp"

namespace wormpath {
namespace {

// This is part of the checksum. After a change of layout, raise it, and old indexes will be
// rebuilt.
constexpr std::uint64_t layout_version = 1;

/// The checksum covers the graph too, so it detects another graph as well as damage or a different
/// byte order.
std::uint64_t checksum(std::string_view bytes, const Adjacency& graph) {
  std::uint64_t hash = mix(layout_version);
  for (Node node = 0; node < graph.node_count(); ++node) {
    hash = mix(hash ^ graph[node].size());
    for (const Node neighbor : graph[node]) hash = mix(hash ^ neighbor);
  }
  return mix(hash ^ stable_hash(bytes));
}

void append_number(std::string& bytes, std::uint64_t number) {
  bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

std::uint64_t read_number(std::string_view bytes) {
  std::uint64_t number = 0;
  std::memcpy(&number, bytes.data(), sizeof number);
  return number;
}

}  // namespace

template <class Self, class Visit>
void LabelIndex::for_each_array(Self& self, Visit visit) {
  visit(self.rows_);
  visit(self.rank_of_);
  visit(self.node_at_);
  visit(self.label_ends_);
  visit(self.labels_);
  visit(self.next_hops_);
  visit(self.shortcut_ends_);
  visit(self.shortcuts_);
}

void LabelIndex::set_node_count(std::size_t count) {
  constexpr std::uint32_t most_distance_bits = 14;  // Two distances and "far" must fit 16 bits.
  distance_bits_ =
      std::min(most_distance_bits, 32 - static_cast<std::uint32_t>(std::bit_width(count)));
}

std::size_t LabelIndex::bytes() const {
  std::size_t total = 0;
  for_each_array(*this, [&](const auto& array) { total += std::span(array).size_bytes(); });
  return total;
}

std::string LabelIndex::serialize(const Adjacency& graph) const {
  std::string bytes;
  for_each_array(*this, [&](const auto& array) {
    append_number(bytes, array.size());
    bytes.append(reinterpret_cast<const char*>(array.data()), std::span(array).size_bytes());
  });
  append_number(bytes, checksum(bytes, graph));
  return bytes;
}

std::optional<LabelIndex> LabelIndex::deserialize(std::string_view bytes, const Adjacency& graph) {
  constexpr std::size_t number_bytes = sizeof(std::uint64_t);
  if (bytes.size() < number_bytes) return std::nullopt;
  std::string_view rest = bytes.substr(0, bytes.size() - number_bytes);
  if (read_number(bytes.substr(rest.size())) != checksum(rest, graph)) return std::nullopt;

  LabelIndex index;
  index.set_node_count(graph.node_count());
  for_each_array(index, [&](auto& array) {
    array.resize(read_number(rest));
    const std::size_t size = std::span(array).size_bytes();
    rest.copy(reinterpret_cast<char*>(array.data()), size, number_bytes);
    rest.remove_prefix(number_bytes + size);
  });
  index.row_hubs_ = index.rows_.size() / std::max<std::size_t>(1, graph.node_count());
  return index;
}

}  // namespace wormpath
