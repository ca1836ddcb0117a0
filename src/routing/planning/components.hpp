#pragma once

#include <vector>

#include "routing/knowledge/list_cache.hpp"

namespace wormpath {

/// The connected components of all the edges that lists have ever shown (union-find). An edge
/// that vanishes later still counts, so "apart" is certain and "together" nearly so.
class Components {
 public:
  explicit Components(const ListCache& lists) : lists_(lists) {}

  /// Takes in the lists that have arrived since the last call.
  void sync() {
    for (auto node = static_cast<Node>(parents_.size()); node < lists_.node_count(); ++node)
      parents_.push_back(node);
    sizes_.resize(parents_.size(), 1);
    for (; applied_ < lists_.journal().size(); ++applied_) {
      const Query query = lists_.journal()[applied_].query;
      for (const Node neighbor : lists_.neighbors(query)) join(root(query.node), root(neighbor));
    }
  }

  bool together(Node a, Node b) { return root(a) == root(b); }
  std::size_t size_of(Node node) { return sizes_[root(node)]; }

 private:
  Node root(Node node) {
    while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
    return node;
  }
  void join(Node a, Node b) {
    if (a == b) return;
    if (sizes_[a] < sizes_[b]) std::swap(a, b);
    parents_[b] = a;
    sizes_[a] += sizes_[b];
  }

  const ListCache& lists_;
  std::vector<Node> parents_;
  std::vector<std::uint32_t> sizes_;
  std::size_t applied_ = 0;
};

}  // namespace wormpath
