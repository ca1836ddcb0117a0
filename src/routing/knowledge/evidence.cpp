#include "routing/knowledge/evidence.hpp"

namespace wormpath {

Evidence::Evidence(const OracleTraits& traits, std::optional<Edges> paired)
    : paired_(paired),
      one_way_(traits.directed || paired),
      empty_lists_are_true_(traits.empty_lists_are_true),
      lists_({.two_sided = one_way_, .sorted = paired.has_value()}) {}

void Evidence::fit(std::size_t node_count) {
  lists_.fit(node_count);
  states_.resize(node_count);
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
  Testimony& kept = links_[key_of(fact.from, fact.to)];
  kept = weigh(
      kept, {fact.present ? Testimony::Says::present : Testimony::Says::absent, fact.date.order});
}

std::uint64_t Evidence::key_of(Node from, Node to) const {
  if (!one_way_ && to < from) std::swap(from, to);
  return std::uint64_t{from} << 32 | to;
}

Testimony Evidence::testimony(Query query, Node other) const {
  return may_be_private(query) ? Testimony{Testimony::Says::absent}
                               : lists_.testimony(query, other);
}

bool Evidence::links(Node from, Node to) const {
  Testimony verdict = testimony({from, Direction::out}, to);
  if (state_of(from) == NodeState::redirect && verdict.says != Testimony::Says::nothing)
    return verdict.present();
  verdict = weigh(verdict, testimony({to, Direction::in}, from));
  if (const auto word = links_.find(key_of(from, to)); word != links_.end())
    verdict = weigh(verdict, word->second);
  return verdict.present();
}

bool Evidence::joined(Query query, Node neighbor) const {
  const Node node = query.node;
  for (const Node end : {node, neighbor}) {
    if (state_of(end) == NodeState::gone || state_of(end) == NodeState::merged) return false;
  }
  if (paired_ == Edges::mutual) return links(node, neighbor) && links(neighbor, node);
  if (paired_ == Edges::either) return links(node, neighbor) || links(neighbor, node);
  return query.direction == Direction::out ? links(node, neighbor) : links(neighbor, node);
}

}  // namespace wormpath
