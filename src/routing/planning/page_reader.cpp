#include "routing/planning/page_reader.hpp"

#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/unconfirmed_edges.hpp"

namespace wormpath {

bool PageReader::can_read(Query query) {
  knowledge_.loader().load_own_facts(query.node);
  if (query.direction == Direction::in && !knowledge_.traits().has_in_lists) return false;
  if (!knowledge_.has_steps()) return knowledge_.lists().fetchable(query);
  if (knowledge_.paired() != Edges::mutual) return estimator_.has_readable_list(query);
  // Once one list has ended, `confirm` chooses between the other list and tests.
  return estimator_.is_readable({query.node}) &&
         estimator_.is_readable({query.node, Direction::in});
}

bool PageReader::is_unread(Query query) {
  return can_read(query) && (!knowledge_.has_steps() || started_lists(query).empty());
}

void PageReader::read(std::span<const Query> queries) {
  if (!knowledge_.has_steps()) return batch_.fetch(queries);
  std::vector<Step> steps;
  for (const Query query : queries) {
    if (const auto list = estimator_.estimate_read(query).list)
      steps.push_back(estimator_.read(*list));
  }
  batch_.take(steps);
}

std::vector<Node> PageReader::entries(Query query) {
  if (!knowledge_.has_steps()) {
    const auto edges = knowledge_.graph().edges(query.node, query.direction);
    return {edges.begin(), edges.end()};
  }
  std::vector<Node> nodes;
  for (const Query list : started_lists(query)) {
    const auto listed = knowledge_.evidence().lists().entries(list);
    nodes.insert(nodes.end(), listed.begin(), listed.end());
  }
  return nodes;
}

void PageReader::confirm(Node node, const std::function<bool(Node)>& wanted,
                         std::uint64_t requests) {
  if (!knowledge_.has_steps() || knowledge_.paired() != Edges::mutual) return;
  const SpendingLimit limit(batch_.budget, requests);
  while (batch_.left() > 0) {
    knowledge_.steps().reload_tariff(batch_.left());
    UnconfirmedEdges edges(knowledge_);
    for (const Node entry : entries({node})) {
      if (wanted(entry) && knowledge_.evidence().edge({node}, entry) == LinkStatus::unknown)
        edges.add({node}, entry, 1);
    }
    const auto choice = edges.best_step();
    if (!choice || choice->value <= 1) return;
    batch_.take({&choice->step, 1});
  }
}

std::vector<Query> PageReader::started_lists(Query query) const {
  std::vector<Query> lists;
  for (const Direction direction : source_lists(knowledge_, query)) {
    if (knowledge_.steps().pages_read({query.node, direction}) > 0)
      lists.push_back({query.node, direction});
  }
  return lists;
}

}  // namespace wormpath
