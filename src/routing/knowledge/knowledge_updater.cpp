#include "routing/knowledge/knowledge_updater.hpp"

#include <algorithm>
#include <variant>
#include <vector>

#include "graph/pairing.hpp"

namespace wormpath {
namespace {

Node highest_in(const List& list) {
  Node highest = list.query.node;
  for (const Node neighbor : list.neighbors) highest = std::max(highest, neighbor);
  return highest;
}

}  // namespace

void KnowledgeUpdater::learn(const List& list) {
  const Node owner = list.query.node;
  admit(highest_in(list));
  if (list.state == ListState::gone && !data_.nodes.gone(owner))
    apply(NodeFact{owner, NodeState::gone});
  if (!data_.nodes.gone(owner)) data_.lists.put_undated(list);
  finish_list(list.query, list.requests);
}

void KnowledgeUpdater::learn(const Fact& fact) {
  std::visit([this](const auto& each) { apply(each); }, fact);
}

void KnowledgeUpdater::apply(const DatedList& dated_list) {
  store(dated_list);
  finish_list(dated_list.list.query, dated_list.list.requests);
}

void KnowledgeUpdater::apply(const ListPair& pair) {
  const std::optional<Edges> paired = data_.source.paired;
  if (!paired) throw Error(ErrorKind::contract, "a ListPair needs FactSource::paired");
  const Node node = pair.out.list.query.node;
  store(pair.out);
  store(pair.in);
  if (!data_.nodes.is_gone_or_merged(node))
    data_.lists.combine(node, joint_state(*paired, pair.out.list, pair.in.list));
  finish_list({node}, pair.out.list.requests + pair.in.list.requests);
}

void KnowledgeUpdater::store(const DatedList& dated_list) {
  const List& list = dated_list.list;
  const Node owner = list.query.node;
  const PageDate no_page;
  const auto pages = dated_list.pages.empty() ? std::span(&no_page, 1) : dated_list.pages;
  std::size_t covered = 0;
  for (const PageDate& page : pages) covered += page.entries;
  if (covered != list.neighbors.size())
    throw Error(ErrorKind::contract, "the pages of a DatedList must cover its entries");
  admit(highest_in(list));
  if (list.state == ListState::gone && !data_.nodes.gone(owner))
    apply(NodeFact{owner, NodeState::gone, pages.front().date});
  if (data_.nodes.is_gone_or_merged(owner)) return;

  if (list.state == ListState::complete && data_.evidence.lists().state(list.query) != list.state)
    data_.steps.note_complete_list(list.query.direction, covered);
  data_.lists.put_dated(list, pages);
}

void KnowledgeUpdater::finish_list(Query query, std::uint32_t requests) {
  data_.lists.add_arrival({query, requests});
  if (data_.source.facts != nullptr) data_.loaded.invalidate_mentions(query.node);
  data_.edges.on_list(query);
}

void KnowledgeUpdater::apply(const NodeFact& fact) {
  NodeStates& nodes = data_.nodes;
  const Node node = fact.node;
  admit(std::max(node, fact.target));
  const NodeState before = nodes.state_of(node);
  const bool merged = fact.state == NodeState::merged;
  if (before == NodeState::merged || (merged && nodes.canonical(fact.target) == node)) return;
  nodes.record(fact);
  if (before == fact.state) return;

  if (nodes.is_gone_or_merged(node) || before == NodeState::gone) data_.lists.clear_node(node);
  data_.edges.on_state_change(node, before);
  if (merged) {
    data_.loaded.set_level(nodes.canonical(node), LoadLevel::nothing);
    if (nodes.is_avoided(node)) avoid(nodes.canonical(node));
    replace_in_lists(node);
  }
}

// Merges are rare, so a pass over all lists costs less than an index of which list contains whom.
void KnowledgeUpdater::replace_in_lists(Node merged) {
  const DatedLists& sent = data_.evidence.lists();
  const bool paired = data_.source.paired.has_value();
  for (Node owner = 0; !data_.lists.arrivals().empty() && owner < data_.nodes.count(); ++owner) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      const Query query{owner, direction};
      if (std::ranges::count(sent.entries(query), merged) == 0) continue;
      const std::vector pages(sent.pages(query).begin(), sent.pages(query).end());
      store({{query, sent.entries(query), *sent.state(query)}, pages});
      if (paired) data_.lists.combine(owner, *data_.lists.state({owner}));
      finish_list(paired ? Query{owner} : query, 0);
    }
  }
}

void KnowledgeUpdater::apply(const LinkFact& fact) {
  admit(std::max(fact.from, fact.to));
  const LinkFact link{data_.nodes.canonical(fact.from), data_.nodes.canonical(fact.to),
                      fact.present, fact.date};
  if (link.from == link.to) return;
  data_.evidence.record(link);
  if (!data_.loaded.has_lists(link.to)) data_.loaded.invalidate_mentions(link.from);
  if (!data_.loaded.has_lists(link.from)) data_.loaded.invalidate_mentions(link.to);
  data_.edges.on_link_test(link.from, link.to);
}

void KnowledgeUpdater::avoid(Node node) {
  data_.nodes.avoid(node);
  if (data_.gone_neighbors.has_edge_to(node)) data_.gone_neighbors.recount();
}

void KnowledgeUpdater::stop_avoiding() {
  const std::uint64_t revision = data_.nodes.revision();
  data_.nodes.stop_avoiding();
  if (data_.nodes.revision() != revision) data_.gone_neighbors.recount();
}

void KnowledgeUpdater::drop_cached_facts() {
  data_.loaded.clear();
  data_.evidence.clear();
  data_.lists.clear();
  data_.edges.clear();
  data_.steps.clear_counts();
  fit(data_.nodes.count());
  for (const auto& [node, fact] : data_.nodes.facts()) data_.lists.clear_node(node);
}

void KnowledgeUpdater::grow(Node highest) {
  const std::size_t count = data_.nodes.count();
  fit(std::max<std::size_t>({std::size_t{highest} + 1 + (data_.loaded.is_lazy() ? highest / 8 : 0),
                             count + count / 4, data_.source.traits.node_count.value_or(0)}));
}

void KnowledgeUpdater::fit(std::size_t node_count) {
  data_.nodes.fit(node_count);
  data_.keys.fit(node_count);
  data_.loaded.fit(node_count);
  data_.evidence.fit(node_count);
  data_.lists.fit(node_count);
  data_.edges.fit(node_count);
  data_.steps.fit(node_count);
}

}  // namespace wormpath
