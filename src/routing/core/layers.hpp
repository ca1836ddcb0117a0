#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// The layers of a small breadth-first search in a large graph, for Approach. Unlike a Ball it
/// stores no parents and checks no bounds, which makes it faster. Its one bit per node stays in the
/// CPU cache.
class Layers {
 public:
  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count) {
    if (bits_.size() * 64 < node_count) bits_.resize(node_count / 64 + 1);
  }

  void restart(Node root) {
    for (const Node node : nodes_) bits_[node / 64] = 0;
    nodes_.clear();
    ends_.assign(1, 0);
    add(root);
    close_layer();
  }

  bool contains(Node node) const { return (bits_[node / 64] >> (node % 64) & 1) != 0; }
  void add(Node node) {
    bits_[node / 64] |= std::uint64_t{1} << (node % 64);
    nodes_.push_back(node);
  }
  void close_layer() { ends_.push_back(nodes_.size()); }

  std::size_t size() const { return nodes_.size(); }
  Node root() const { return nodes_.front(); }
  std::uint32_t depth() const { return static_cast<std::uint32_t>(ends_.size() - 2); }
  /// The span is valid until the next `add`.
  std::span<const Node> layer(std::uint32_t depth) const {
    return {nodes_.data() + ends_[depth], nodes_.data() + ends_[depth + 1]};
  }
  std::span<const Node> frontier() const { return layer(depth()); }
  /// Finds the node's layer by scanning from the frontier inwards. The node must have been added.
  std::uint32_t depth_of(Node node) const {
    std::uint32_t found = depth();
    while (std::ranges::count(layer(found), node) == 0) --found;
    return found;
  }

 private:
  std::vector<std::uint64_t> bits_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> ends_;
};

}  // namespace wormpath
