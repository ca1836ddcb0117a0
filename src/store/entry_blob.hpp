// Encodes a list's entries as the store keeps them: four bytes a node, big-endian, so that SQL's
// hex() shows the node numbers.
#pragma once

#include <arpa/inet.h>

#include <algorithm>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

inline std::string encode_entries(std::span<const Node> entries) {
  std::string bytes(entries.size_bytes(), '\0');
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Node entry = htonl(entries[i]);
    std::memcpy(&bytes[i * sizeof(Node)], &entry, sizeof(Node));
  }
  return bytes;
}

/// Replaces `entries` with the decoded nodes, and returns the highest of them, or zero if there are
/// none. An incomplete entry at the end is ignored.
inline Node decode_entries(std::string_view bytes, std::vector<Node>& entries) {
  entries.resize(bytes.size() / sizeof(Node));
  bytes.copy(reinterpret_cast<char*>(entries.data()), entries.size() * sizeof(Node));
  Node highest = 0;
  for (Node& node : entries) highest = std::max(highest, node = ntohl(node));
  return highest;
}

}  // namespace wormpath
