#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// A breadth-first search tree, grown a layer at a time and restarted without clearing.
///
/// A node's slot holds `base_` plus its position in the tree, so raising `base_` empties the ball.
class Ball {
 public:
  /// Nodes below `node_count` may then be asked about.
  void fit(std::size_t node_count) {
    if (slots_.size() < node_count) slots_.resize(node_count);
  }

  void restart(Node root) {
    base_ += static_cast<std::uint32_t>(nodes_.size());
    if (base_ > std::numeric_limits<std::uint32_t>::max() / 2) {
      std::ranges::fill(slots_, 0);
      base_ = 1;
    }
    nodes_.clear();
    parents_.clear();
    layer_ends_.assign(2, 0);
    layer_ends_[1] = 1;
    add(root, root);
  }

  bool contains(Node node) const { return slots_[node] >= base_; }
  /// Adds a node that is not in the ball to the layer being built.
  void add(Node node, Node parent) {
    slots_[node] = base_ + static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back(node);
    parents_.push_back(parent);
  }
  /// The layer being built becomes the frontier.
  void close_layer() { layer_ends_.push_back(static_cast<std::uint32_t>(nodes_.size())); }
  /// Takes back all that lies deeper than `depth`.
  void shrink_to(std::uint32_t depth) {
    layer_ends_.resize(depth + 2);
    for (std::size_t i = layer_ends_.back(); i < nodes_.size(); ++i) slots_[nodes_[i]] = 0;
    nodes_.resize(layer_ends_.back());
    parents_.resize(layer_ends_.back());
  }

  std::uint32_t depth() const { return static_cast<std::uint32_t>(layer_ends_.size() - 2); }
  std::size_t size() const { return nodes_.size(); }
  /// `add` invalidates these spans; a loop that adds goes by position, with `operator[]`.
  std::span<const Node> layer(std::uint32_t depth) const {
    return {nodes_.data() + layer_ends_[depth], nodes_.data() + layer_ends_[depth + 1]};
  }
  std::span<const Node> frontier() const { return layer(depth()); }
  std::span<const Node> nodes() const { return nodes_; }
  std::uint32_t frontier_begin() const { return layer_ends_[depth()]; }
  std::uint32_t frontier_end() const { return layer_ends_.back(); }
  Node operator[](std::uint32_t position) const { return nodes_[position]; }

  std::uint32_t position(Node node) const { return slots_[node] - base_; }
  Node parent(Node node) const { return parents_[position(node)]; }
  void set_parent(Node node, Node parent) { parents_[position(node)] = parent; }
  std::uint32_t depth_of(Node node) const {
    const auto end = std::ranges::upper_bound(layer_ends_, slots_[node] - base_);
    return static_cast<std::uint32_t>(end - layer_ends_.begin() - 1);
  }

  void append_path_to_root(Node node, std::vector<Node>& path) const {
    path.push_back(node);
    while (node != nodes_.front()) path.push_back(node = parent(node));
  }
  void append_path_from_root(Node node, std::vector<Node>& path) const {
    const auto start = static_cast<std::ptrdiff_t>(path.size());
    append_path_to_root(node, path);
    std::reverse(path.begin() + start, path.end());
  }

 private:
  std::vector<std::uint32_t> slots_;
  std::vector<Node> nodes_;
  std::vector<Node> parents_;
  std::vector<std::uint32_t> layer_ends_{0, 0};
  std::uint32_t base_ = 1;
};

}  // namespace wormpath
