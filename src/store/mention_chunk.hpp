// The unit in which the index of mentions is stored: all that one level has on a range of nodes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/oracle.hpp"

namespace wormpath {

/// That a list names a node. Mentions sort by that node.
using Mention = std::uint64_t;

/// Above every node's number.
inline constexpr std::uint64_t node_limit = std::uint64_t{1} << 31;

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

/// From `first`, up to and without `end`.
struct NodeRange {
  std::uint64_t first = 0;
  std::uint64_t end = node_limit;
};

/// Makes a chunk of the start of `range`, and takes that off `range` and `mentions`, which must be
/// sorted and within it.
std::string write_chunk(NodeRange& range, std::span<const Mention>& mentions);

/// Appends the mentions of `wanted` nodes, and returns the chunk's end. Empty if it is damaged, or
/// does not start at `first`.
std::optional<std::uint64_t> read_chunk(std::uint64_t first, std::string_view bytes,
                                        NodeRange wanted, std::vector<Mention>& mentions);

}  // namespace wormpath
