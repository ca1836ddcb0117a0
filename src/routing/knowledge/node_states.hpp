#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "base/sparse.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// The state of each node (present, gone, merged into another, ...), and the nodes that the user
/// avoids. Searches ask it whether a path may pass through a node. It is never evicted.
class NodeStates {
 public:
  /// Every node number below this may be passed to any part of Knowledge.
  std::size_t count() const { return count_; }
  NodeState state_of(Node node) const {
    return all_present() ? NodeState::present : static_cast<NodeState>(states_[node]);
  }
  bool all_present() const { return facts_.empty(); }
  bool gone(Node node) const { return state_of(node) == NodeState::gone; }
  bool is_gone_or_merged(Node node) const {
    return gone(node) || state_of(node) == NodeState::merged;
  }
  /// Whether a path could pass through the node if the user avoided nobody. That excludes a node
  /// that does not exist, an alias, and a bystander such as an organization.
  bool is_person(Node node) const {
    const NodeState state = state_of(node);
    return state != NodeState::gone && state != NodeState::merged && state != NodeState::bystander;
  }
  bool may_be_bystander(Node node) const {
    return state_of(node) == NodeState::bystander || state_of(node) == NodeState::unvetted;
  }
  bool is_avoided(Node node) const { return node < avoided_.size() && avoided_[node]; }
  /// Whether a path may pass through the node.
  bool passable(Node node) const { return is_person(node) && !is_avoided(node); }
  bool all_passable() const { return all_present() && avoided_.empty(); }

  /// Returns the node that this one has been merged into, or the node itself.
  Node canonical(Node node) const {
    while (state_of(node) == NodeState::merged) node = facts_.at(node).target;
    return node;
  }
  /// Returns the node, followed by every node that has been merged into it.
  std::vector<Node> with_aliases(Node node) const;
  /// How many nodes have been merged into others.
  std::uint64_t merges() const { return aliases_.size(); }
  /// The latest fact about each node whose state is not `present`.
  const std::unordered_map<Node, NodeFact>& facts() const { return facts_; }
  /// Grows whenever a node changes state, or the set of avoided nodes changes.
  std::uint64_t revision() const { return revision_; }

  // KnowledgeUpdater calls the following, and brings the lists and edges into line with them.

  void fit(std::size_t node_count);
  /// Replaces the node's state. A node that has been merged must not be given a state again.
  void record(const NodeFact& fact);
  void avoid(Node node);
  void stop_avoiding();

 private:
  static_assert(static_cast<int>(NodeState::present) == 0);

  std::size_t count_ = 0;
  std::unordered_map<Node, NodeFact> facts_;
  ZeroedVector<std::uint8_t> states_;
  std::unordered_multimap<Node, Node> aliases_;  ///< From a node to those merged into it.
  std::vector<bool> avoided_;
  std::uint64_t revision_ = 0;
};

}  // namespace wormpath
