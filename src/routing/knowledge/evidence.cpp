#include "routing/knowledge/evidence.hpp"

namespace wormpath {

Evidence::Evidence(const OracleTraits& traits, std::optional<Edges> paired, bool often_asked)
    : paired_(paired),
      one_way_(traits.directed || paired),
      empty_lists_are_true_(traits.empty_lists_are_true),
      omits_bystanders_(traits.lists_omit_bystanders),
      lists_({.two_sided = one_way_, .sorted = paired || often_asked, .dense = !traits.remote}) {}

void Evidence::fit(std::size_t node_count) {
  lists_.fit(node_count);
  states_.resize(node_count);
  link_tests_.fit(node_count);
}

void Evidence::record(const NodeFact& fact) {
  states_[fact.node] = static_cast<std::uint8_t>(fact.state);
  if (fact.state == NodeState::present) {
    node_facts_.erase(fact.node);
  } else {
    node_facts_[fact.node] = fact;
  }
}

void Evidence::record(const LinkFact& fact) {
  const LinkObservation observation{fact.present ? LinkStatus::present : LinkStatus::absent,
                                    fact.date.order};
  link_tests_.record(fact.from, fact.to, observation, fact.date.unix_ms);
  if (!one_way_) link_tests_.record(fact.to, fact.from, observation, fact.date.unix_ms);
}

void Evidence::drop_lists_and_links() {
  lists_.reset();
  link_tests_ = {};
}

LinkObservation Evidence::observe(Query query, Node other) const {
  const LinkObservation observation =
      may_be_private(query) ? LinkObservation{LinkStatus::absent} : lists_.observe(query, other);
  const bool is_left_out = omits_bystanders_ && state_of(other) == NodeState::bystander;
  return is_left_out && !observation.present() ? LinkObservation{} : observation;
}

LinkObservation Evidence::link(Node from, Node to) const {
  return link(from, to, link_tests_.between(from, to)[0]);
}

LinkObservation Evidence::link(Node from, Node to, LinkObservation observation) const {
  LinkObservation verdict = observe({from, Direction::out}, to);
  if (state_of(from) == NodeState::redirect && verdict.status != LinkStatus::unknown)
    return verdict;
  return newer_of(newer_of(verdict, observe({to, Direction::in}, from)), observation);
}

LinkStatus Evidence::edge(Query query, Node neighbor) const {
  const Node node = query.node;
  const LinkTestResults::Pair pair = link_tests_.between(node, neighbor);
  const auto status = [&](Direction way) {
    const LinkObservation observation = pair[static_cast<std::size_t>(way)];
    return (way == Direction::out ? link(node, neighbor, observation)
                                  : link(neighbor, node, observation))
        .status;
  };
  if (!paired_) return status(query.direction);
  const LinkStatus decisive = paired_ == Edges::mutual ? LinkStatus::absent : LinkStatus::present;
  const LinkStatus there = status(Direction::out);
  if (there == decisive) return decisive;
  const LinkStatus back = status(Direction::in);
  return back == decisive || back == there ? back : LinkStatus::unknown;
}

bool Evidence::joined(Query query, Node neighbor) const {
  const Node node = query.node;
  for (const Node end : {node, neighbor}) {
    if (state_of(end) == NodeState::gone || state_of(end) == NodeState::merged) return false;
  }
  return edge(query, neighbor) == LinkStatus::present;
}

}  // namespace wormpath
