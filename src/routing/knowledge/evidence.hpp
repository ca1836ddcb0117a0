#pragma once

#include <map>
#include <optional>

#include "routing/knowledge/dated_lists.hpp"
#include "routing/knowledge/link_test_results.hpp"
#include "routing/knowledge/node_states.hpp"
#include "routing/knowledge/source_profile.hpp"

namespace wormpath {

/// The lists and link tests as the oracle gave them, and the rule that settles conflicts between
/// them.
///
/// A link is one-way. An edge is what paths follow: one link, or under `mutual` and `either` the
/// combination of the two links between two nodes. Three facts can bear on a link from u to v: u's
/// out-list, v's in-list, and a test of that link. The newest of them decides, so the result does
/// not depend on the order in which they arrived.
class Evidence {
 public:
  Evidence(const SourceProfile& source, const NodeStates& nodes);

  /// Makes room for the nodes below `node_count`.
  void fit(std::size_t node_count);
  void record(const LinkFact& fact);
  /// Drops every list and test result. Call `fit` next.
  void clear();
  std::size_t bytes() const { return lists_.bytes() + link_tests_.bytes(); }

  DatedLists& lists() { return lists_; }
  const DatedLists& lists() const { return lists_; }
  const LinkTestResults& link_tests() const { return link_tests_; }

  /// Returns the newest observation of the one-way link.
  LinkObservation link(Node from, Node to) const;
  /// Tells whether the edge is present, absent or unknown, even if one of its nodes is gone.
  LinkStatus edge(Query query, Node neighbor) const;
  /// Whether the edge is present, and neither of its nodes is gone or merged.
  bool joined(Query query, Node neighbor) const;
  /// Returns when the source last showed the edge, in milliseconds since 1970, or zero if that is
  /// not known. A mutual edge has the older date of its two links.
  std::int64_t edge_unix_ms(Node from, Node to) const;
  /// A faster form of `edge() == LinkStatus::absent` for two nodes whose lists are incomplete. It
  /// may miss an absent edge between other nodes, but it never rules out an edge wrongly.
  bool rules_out(Query query, Node neighbor) const {
    const Node node = query.node;
    const bool may_be_known = paired_ == Edges::either
                                  ? !is_untouched(node) && !is_untouched(neighbor)
                                  : link_tests_.has_pair(node, neighbor);
    return may_be_known && edge(query, neighbor) == LinkStatus::absent;
  }

  /// Whether any link to or from the node has been tested.
  bool was_tested(Node node) const { return link_tests_.has_node(node); }
  /// Whether the node has neither a list of its own nor a tested link.
  bool is_untouched(Node node) const {
    return !was_tested(node) && !lists_.state({node}) && !lists_.state({node, Direction::in});
  }
  bool has_test_result(Node from, Node to) const {
    return link_tests_.between(from, to)[0].status != LinkStatus::unknown;
  }
  /// Whether a test, or the state of either node, bears on the edge between the two.
  bool has_facts_besides_lists(Node a, Node b) const {
    return link_tests_.has_pair(a, b) || nodes_.state_of(a) != NodeState::present ||
           nodes_.state_of(b) != NodeState::present;
  }
  /// Whether the list is empty and so might be private, since several services send a private list
  /// as an empty one. Any other fact overrules such a list, whatever their dates.
  bool may_be_private(Query query) const {
    return !empty_lists_are_true_ && lists_.state(query) == ListState::complete &&
           lists_.entries(query).empty();
  }

 private:
  LinkObservation link(Node from, Node to, LinkObservation test_result) const;
  LinkObservation observe(Query query, Node other) const;
  std::int64_t link_unix_ms(Node from, Node to) const;

  const NodeStates& nodes_;
  std::optional<Edges> paired_;
  bool one_way_;
  bool empty_lists_are_true_;
  /// Whether lists may leave out nodes that are not people, such as organizations.
  bool omits_bystanders_;
  DatedLists lists_;
  LinkTestResults link_tests_;
  /// Maps the order of each request that found a tested link to its time in milliseconds since
  /// 1970.
  std::map<std::int64_t, std::int64_t> test_times_;
};

}  // namespace wormpath
