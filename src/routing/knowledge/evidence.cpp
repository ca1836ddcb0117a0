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
  words_.fit(node_count);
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
  const Testimony word{fact.present ? Testimony::Says::present : Testimony::Says::absent,
                       fact.date.order};
  words_.record(fact.from, fact.to, word, fact.date.unix_ms);
  if (!one_way_) words_.record(fact.to, fact.from, word, fact.date.unix_ms);
}

void Evidence::drop_lists_and_links() {
  lists_.reset();
  words_ = {};
}

Testimony Evidence::testimony(Query query, Node other) const {
  const Testimony word =
      may_be_private(query) ? Testimony{Testimony::Says::absent} : lists_.testimony(query, other);
  const bool is_left_out = omits_bystanders_ && state_of(other) == NodeState::bystander;
  return is_left_out && !word.present() ? Testimony{} : word;
}

Testimony Evidence::link(Node from, Node to) const {
  return link(from, to, words_.between(from, to)[0]);
}

Testimony Evidence::link(Node from, Node to, Testimony word) const {
  Testimony verdict = testimony({from, Direction::out}, to);
  if (state_of(from) == NodeState::redirect && verdict.says != Testimony::Says::nothing)
    return verdict;
  return weigh(weigh(verdict, testimony({to, Direction::in}, from)), word);
}

Testimony::Says Evidence::edge(Query query, Node neighbor) const {
  using Says = Testimony::Says;
  const Node node = query.node;
  const LinkWords::Pair pair = words_.between(node, neighbor);
  const auto says = [&](Direction way) {
    const Testimony word = pair[static_cast<std::size_t>(way)];
    return (way == Direction::out ? link(node, neighbor, word) : link(neighbor, node, word)).says;
  };
  if (!paired_) return says(query.direction);
  const Says decisive = paired_ == Edges::mutual ? Says::absent : Says::present;
  const Says there = says(Direction::out);
  if (there == decisive) return decisive;
  const Says back = says(Direction::in);
  return back == decisive || back == there ? back : Says::nothing;
}

bool Evidence::joined(Query query, Node neighbor) const {
  const Node node = query.node;
  for (const Node end : {node, neighbor}) {
    if (state_of(end) == NodeState::gone || state_of(end) == NodeState::merged) return false;
  }
  return edge(query, neighbor) == Testimony::Says::present;
}

}  // namespace wormpath
