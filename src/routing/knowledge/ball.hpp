#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/sparse.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// The nodes within some distance of a root, as a breadth-first search tree that grows one layer at
/// a time. It takes one bit for each node of the network, plus memory in proportion to its own
/// size. Even its const members are not thread-safe.
class Ball {
 public:
  void restart(Node root) {
    drop_from(0);
    layer_ends_.assign(2, 0);
    layer_ends_[1] = 1;
    add(root, root);
  }

  bool contains(Node node) const {
    return node / 64 < bits_.size() && (bits_[node / 64] >> (node % 64) & 1) != 0;
  }

  /// Adds a node that is not in the ball to the layer being built.
  void add(Node node, Node parent) {
    if (node / 64 >= bits_.size()) bits_.resize(node / 32 + 1);
    bits_[node / 64] |= std::uint64_t{1} << (node % 64);
    nodes_.push_back(node);
    parents_.push_back(parent);
  }

  /// Finishes the layer being built, which becomes the frontier.
  void close_layer() { layer_ends_.push_back(static_cast<std::uint32_t>(nodes_.size())); }

  /// Removes every node that is deeper than `depth`.
  void shrink_to(std::uint32_t depth) {
    layer_ends_.resize(depth + 2);
    drop_from(layer_ends_.back());
  }

  /// Removes the node at this position, which must be in the frontier. Later nodes move up by one.
  void erase(std::uint32_t position) {
    bits_[nodes_[position] / 64] &= ~(std::uint64_t{1} << (nodes_[position] % 64));
    nodes_.erase(nodes_.begin() + position);
    parents_.erase(parents_.begin() + position);
    --layer_ends_.back();
    slots_.clear();
    indexed_ = 0;
  }

  std::uint32_t depth() const { return static_cast<std::uint32_t>(layer_ends_.size() - 2); }
  std::size_t size() const { return nodes_.size(); }

  /// `add` invalidates the spans of `layer`, `frontier` and `nodes`. A loop that adds nodes must
  /// iterate by position, with `operator[]`.
  std::span<const Node> layer(std::uint32_t depth) const {
    return {nodes_.data() + layer_ends_[depth], nodes_.data() + layer_ends_[depth + 1]};
  }
  std::span<const Node> frontier() const { return layer(depth()); }
  std::span<const Node> nodes() const { return nodes_; }

  std::uint32_t frontier_begin() const { return layer_ends_[depth()]; }
  std::uint32_t frontier_end() const { return layer_ends_.back(); }
  Node operator[](std::uint32_t position) const { return nodes_[position]; }

  // The following functions need a node that is in the ball.

  std::uint32_t position(Node node) const {
    if (indexed_ < nodes_.size()) index_new_nodes();
    return slots_[slot_of(node)] - 1;
  }
  Node parent(Node node) const { return parents_[position(node)]; }
  void set_parent(Node node, Node parent) { parents_[position(node)] = parent; }

  std::uint32_t depth_of(Node node) const {
    const auto end = std::ranges::upper_bound(layer_ends_, position(node));
    return static_cast<std::uint32_t>(end - layer_ends_.begin() - 1);
  }

  // For a single path, one backward pass over the nodes is faster than building the hash table.
  void append_path_to_root(Node node, std::vector<Node>& path) const {
    path.push_back(node);
    for (std::size_t position = nodes_.size() - 1; position > 0; --position) {
      if (nodes_[position] == node) path.push_back(node = parents_[position]);
    }
  }

  void append_path_from_root(Node node, std::vector<Node>& path) const {
    const auto start = static_cast<std::ptrdiff_t>(path.size());
    append_path_to_root(node, path);
    std::reverse(path.begin() + start, path.end());
  }

 private:
  // Taking the newest nodes out of the hash table, newest first, leaves it as it was without them.
  void drop_from(std::size_t position) {
    if (indexed_ > 2 * position) {
      slots_.clear();
      indexed_ = 0;
    }
    for (; indexed_ > position; --indexed_) slots_[slot_of(nodes_[indexed_ - 1])] = 0;
    for (const Node node : std::span(nodes_).subspan(position))
      bits_[node / 64] &= ~(std::uint64_t{1} << (node % 64));
    nodes_.resize(position);
    parents_.resize(position);
  }

  std::size_t slot_of(Node node) const {
    std::size_t slot = home_of(node);
    while (nodes_[slots_[slot] - 1] != node) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::size_t home_of(Node node) const {
    return (node * std::uint64_t{0x9e3779b97f4a7c15} >> 32) & (slots_.size() - 1);
  }

  void index_new_nodes() const {
    if (slots_.size() < 2 * nodes_.size()) {
      slots_.assign(std::bit_ceil(4 * nodes_.size()), 0);
      indexed_ = 0;
    }
    while (indexed_ < nodes_.size()) {
      std::size_t slot = home_of(nodes_[indexed_]);
      while (slots_[slot] != 0) slot = (slot + 1) & (slots_.size() - 1);
      slots_[slot] = ++indexed_;
    }
  }

  ZeroedVector<std::uint64_t> bits_;
  std::vector<Node> nodes_;
  std::vector<Node> parents_;
  std::vector<std::uint32_t> layer_ends_{0, 0};
  /// A hash table from a node to its position plus one.
  mutable std::vector<std::uint32_t> slots_;
  mutable std::uint32_t indexed_ = 0;
};

}  // namespace wormpath
