#include "routing/knowledge/evidence.hpp"

namespace wormpath {

Evidence::Evidence(const OracleTraits& traits, std::optional<Edges> paired, bool often_asked)
    : paired_(paired),
      one_way_(traits.directed || paired),
      empty_lists_are_true_(traits.empty_lists_are_true),
      omits_bystanders_(traits.lists_omit_bystanders),
      lists_({.two_sided = one_way_, .sorted = paired || often_asked}) {}

void Evidence::fit(std::size_t node_count) {
  lists_.fit(node_count);
  states_.resize(node_count);
  tested_.resize(node_count);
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
  if (!has_word_on(fact.from, fact.to) && !has_word_on(fact.to, fact.from)) {
    partners_[fact.from].push_back(fact.to);
    partners_[fact.to].push_back(fact.from);
  }
  tested_[fact.from] = tested_[fact.to] = true;
  Testimony& kept = links_[key_of(fact.from, fact.to)];
  kept = weigh(
      kept, {fact.present ? Testimony::Says::present : Testimony::Says::absent, fact.date.order});
}

void Evidence::drop_lists_and_links() {
  lists_.reset();
  links_ = decltype(links_)();
  partners_ = decltype(partners_)();
  tested_.clear();
}

std::uint64_t Evidence::key_of(Node from, Node to) const {
  if (!one_way_ && to < from) std::swap(from, to);
  return std::uint64_t{from} << 32 | to;
}

Testimony Evidence::testimony(Query query, Node other) const {
  const Testimony word =
      may_be_private(query) ? Testimony{Testimony::Says::absent} : lists_.testimony(query, other);
  const bool is_left_out = omits_bystanders_ && state_of(other) == NodeState::bystander;
  return is_left_out && !word.present() ? Testimony{} : word;
}

Testimony Evidence::link(Node from, Node to) const {
  Testimony verdict = testimony({from, Direction::out}, to);
  if (state_of(from) == NodeState::redirect && verdict.says != Testimony::Says::nothing)
    return verdict;
  verdict = weigh(verdict, testimony({to, Direction::in}, from));
  if (!tested_[from] || !tested_[to]) return verdict;
  const auto word = links_.find(key_of(from, to));
  return word == links_.end() ? verdict : weigh(verdict, word->second);
}

Testimony::Says Evidence::edge(Query query, Node neighbor) const {
  using Says = Testimony::Says;
  const Node node = query.node;
  if (!paired_)
    return (query.direction == Direction::out ? link(node, neighbor) : link(neighbor, node)).says;
  const Says decisive = paired_ == Edges::mutual ? Says::absent : Says::present;
  const Says there = link(node, neighbor).says;
  if (there == decisive) return decisive;
  const Says back = link(neighbor, node).says;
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
