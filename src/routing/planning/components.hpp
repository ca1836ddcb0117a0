#pragma once

#include <vector>

#include "routing/knowledge/own_lists.hpp"

namespace wormpath {

/// The connected components of all edges that lists have ever shown, as a union-find structure. An
/// edge still counts after it has vanished, so `together` may rarely be true for nodes that are no
/// longer connected. The planner uses it to choose what to fetch.
class Components {
 public:
  Components(const NodeStates& nodes, const OwnLists& lists) : nodes_(nodes), lists_(lists) {}

  bool together(Node a, Node b) {
    catch_up();
    return root(a) == root(b);
  }
  std::size_t size_of(Node node) {
    catch_up();
    return sizes_[root(node)];
  }

 private:
  void catch_up() {
    for (auto node = static_cast<Node>(parents_.size()); node < nodes_.count(); ++node)
      parents_.push_back(node);
    sizes_.resize(parents_.size(), 1);
    for (; applied_ < lists_.arrivals().size(); ++applied_) {
      const Query query = lists_.arrivals()[applied_].query;
      for (const Node neighbor : lists_.entries(query)) join(root(query.node), root(neighbor));
    }
  }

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

  const NodeStates& nodes_;
  const OwnLists& lists_;
  std::vector<Node> parents_;
  std::vector<std::uint32_t> sizes_;
  std::size_t applied_ = 0;
};

}  // namespace wormpath
