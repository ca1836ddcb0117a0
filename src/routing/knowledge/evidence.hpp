#pragma once

#include <unordered_map>

#include "routing/knowledge/dated_lists.hpp"
#include "routing/knowledge/link_test_results.hpp"

namespace wormpath {

/// The facts as they were given, and the one place where two of them are weighed.
///
/// Three facts can speak of a link from u to v: u's out-list, v's in-list, and a word on that link
/// alone. The newest decides, so the verdict does not depend on the order in which they came.
class Evidence {
 public:
  Evidence(const OracleTraits& traits, std::optional<Edges> paired, bool often_asked);

  void fit(std::size_t node_count);
  void record(const NodeFact& fact);
  void record(const LinkFact& fact);
  /// Keeps only the states of nodes. Call `fit` next.
  void drop_lists_and_links();
  std::size_t bytes() const { return lists_.bytes() + link_tests_.bytes(); }

  DatedLists& lists() { return lists_; }
  const DatedLists& lists() const { return lists_; }

  /// Whether the facts give `query.node` that neighbor, under the reading of the edges.
  bool joined(Query query, Node neighbor) const;
  /// The same in three values, and whatever the states of the two nodes.
  LinkStatus edge(Query query, Node neighbor) const;
  /// The newest word on a one-way link.
  LinkObservation link(Node from, Node to) const;
  const LinkTestResults& link_tests() const { return link_tests_; }
  bool was_tested(Node node) const { return link_tests_.has_node(node); }
  /// A quick `edge() == absent`, for two nodes that may both have unseen edges.
  bool rules_out(Query query, Node neighbor) const {
    const Node node = query.node;
    const bool may_be_known = paired_ == Edges::either
                                  ? !is_untouched(node) && !is_untouched(neighbor)
                                  : link_tests_.has_pair(node, neighbor);
    return may_be_known && edge(query, neighbor) == LinkStatus::absent;
  }
  /// Whether nothing has been asked about the node itself.
  bool is_untouched(Node node) const {
    return !was_tested(node) && !lists_.state({node}) && !lists_.state({node, Direction::in});
  }
  bool has_test_result(Node from, Node to) const {
    return link_tests_.between(from, to)[0].status != LinkStatus::unknown;
  }
  /// Whether some fact besides the two nodes' lists has a say in that.
  bool has_facts_besides_lists(Node a, Node b) const {
    return link_tests_.has_pair(a, b) || (state(a) | state(b)) != 0;
  }
  /// Several services send a private list as an empty one, so this list yields to any other.
  bool may_be_private(Query query) const {
    return !empty_lists_are_true_ && lists_.state(query) == ListState::complete &&
           lists_.entries(query).empty();
  }

  NodeState state_of(Node node) const { return static_cast<NodeState>(state(node)); }
  /// Null if the node is simply present.
  const NodeFact* fact_about(Node node) const {
    return state(node) == 0 ? nullptr : &node_facts_.at(node);
  }
  bool all_present() const { return node_facts_.empty(); }
  const std::unordered_map<Node, NodeFact>& node_facts() const { return node_facts_; }

 private:
  static_assert(static_cast<int>(NodeState::present) == 0);
  std::uint8_t state(Node node) const { return all_present() ? 0 : states_[node]; }
  LinkObservation link(Node from, Node to, LinkObservation observation) const;
  LinkObservation observe(Query query, Node other) const;

  std::optional<Edges> paired_;
  bool one_way_;
  bool empty_lists_are_true_;
  bool omits_bystanders_;
  DatedLists lists_;
  LinkTestResults link_tests_;
  std::unordered_map<Node, NodeFact> node_facts_;
  ZeroedVector<std::uint8_t> states_;
};

}  // namespace wormpath
