#include "routing/stepping/closed_nodes.hpp"

#include <array>

namespace wormpath {

std::span<const Direction> source_lists(const Knowledge& knowledge, Query query) {
  static constexpr std::array both{Direction::out, Direction::in};
  return knowledge.paired() ? both
                            : std::span(both).subspan(static_cast<std::size_t>(query.direction), 1);
}

bool is_closed(const Knowledge& knowledge, Query query) {
  return !knowledge.lists().open(query) || bounding_list(knowledge, query);
}

std::optional<Query> bounding_list(const Knowledge& knowledge, Query query) {
  if (knowledge.paired() != Edges::mutual || !knowledge.lists().state(query) ||
      knowledge.lists().state(query) == ListState::hidden)
    return std::nullopt;
  const DatedLists& sent = knowledge.evidence().lists();
  std::optional<Query> best;
  for (const Direction direction : source_lists(knowledge, query)) {
    const Query list{query.node, direction};
    if (sent.state(list) == ListState::complete &&
        (!best || sent.entries(list).size() < sent.entries(*best).size()))
      best = list;
  }
  return best;
}

bool may_enter(const Knowledge& knowledge, Node entry) {
  const NodeStates& nodes = knowledge.nodes();
  return nodes.gone(entry) ? !knowledge.traits().lists_gone_nodes && !nodes.is_avoided(entry)
                           : nodes.passable(entry);
}

}  // namespace wormpath
