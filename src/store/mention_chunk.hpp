// The encoding of MentionIndex, which maps each node to the stored lists that contain it. The index
// has several levels of growing size, each sorted by node. A chunk is one SQL row of one level, and
// holds the mentions of a range of nodes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// The fact that a list contains a node, packed as the node, then the list's owner, then the list's
/// direction. Mentions therefore sort by the node that is contained.
using Mention = std::uint64_t;

/// Every node's number is below this limit.
inline constexpr std::uint64_t node_limit = std::uint64_t{1} << 31;

/// Returns the smallest value that a mention of `node` can have, for a binary search in sorted
/// mentions.
constexpr Mention first_mention_of(std::uint64_t node) {
  return node << 32;
}
constexpr Mention mention_of(Node node, Query list) {
  return first_mention_of(node) | list.node << 1 | static_cast<Node>(list.direction);
}
constexpr Node node_of(Mention mention) {
  return static_cast<Node>(mention >> 32);
}
constexpr Query list_of(Mention mention) {
  return {static_cast<Node>(mention) >> 1, static_cast<Direction>(mention & 1)};
}

/// The nodes from `first` up to, but not including, `end`.
struct NodeRange {
  std::uint64_t first = 0;
  std::uint64_t end = node_limit;
};

/// Encodes one chunk from the start of `range`, and removes what it covers from `range` and
/// `mentions`. The mentions must be sorted and within the range. The chunk ends with the range, or
/// before the node that would make it too large. One node's mentions are never split between
/// chunks.
std::string write_chunk(NodeRange& range, std::span<const Mention>& mentions);

/// Appends the chunk's mentions of `wanted` nodes, and returns the end of the chunk's range.
/// Returns nothing if the chunk is damaged or its range does not start at `first`.
std::optional<std::uint64_t> read_chunk(std::uint64_t first, std::string_view bytes,
                                        NodeRange wanted, std::vector<Mention>& mentions);

}  // namespace wormpath
