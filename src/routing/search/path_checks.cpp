#include "routing/search/path_checks.hpp"

#include <algorithm>

namespace wormpath {

std::optional<Query> list_to_verify(const Knowledge& knowledge, std::span<const Node> path) {
  const OracleTraits& traits = knowledge.traits();
  if (knowledge.nodes().all_present() && !traits.lists_gone_nodes) return std::nullopt;
  for (const Node node : path) {
    const NodeState state = knowledge.nodes().state_of(node);
    if (state == NodeState::present && !traits.lists_gone_nodes) continue;
    const bool last = node == path.back();
    const bool suspect = (state == NodeState::redirect && !(last && traits.directed)) ||
                         (state == NodeState::unvetted && !last && node != path.front());
    if (suspect && knowledge.lists().fetchable({node})) return Query{node};
    // On a directed network, a node with an outgoing edge exists, so only the last node needs
    // checking.
    if (traits.lists_gone_nodes && (last || !traits.directed) && !knowledge.lists().state({node}) &&
        !knowledge.lists().state({node, Direction::in}))
      return Query{node};
  }
  return std::nullopt;
}

std::optional<Node> unvettable_node_on(const Knowledge& knowledge, std::span<const Node> path) {
  for (std::size_t i = 1; i + 1 < path.size() && !knowledge.nodes().all_present(); ++i) {
    if (knowledge.nodes().state_of(path[i]) == NodeState::unvetted &&
        !knowledge.lists().fetchable({path[i]}))
      return path[i];
  }
  return std::nullopt;
}

void note_ambiguity(Answer& answer, Ambiguity ambiguity, Query list) {
  answer.ambiguity = ambiguity;
  answer.obstacle = ListState::partial;
  answer.obstacle_list = list;
}

bool is_passable(const Knowledge& knowledge, std::span<const Node> path) {
  if (unvettable_node_on(knowledge, path)) return false;
  return knowledge.nodes().all_passable() || std::ranges::all_of(path, [&](Node node) {
           const bool is_end = node == path.front() || node == path.back();
           return is_end
                      ? !knowledge.nodes().gone(node) && knowledge.nodes().canonical(node) == node
                      : knowledge.nodes().passable(node);
         });
}

bool still_holds(Knowledge& knowledge, std::span<const Node> path) {
  knowledge.loader().load_edges(path);
  const auto apart = [&](Node from, Node to) {
    return std::ranges::count(knowledge.graph().edges(from), to) == 0;
  };
  return !path.empty() && is_passable(knowledge, path) &&
         std::ranges::adjacent_find(path, apart) == path.end();
}

bool was_fetched(const Knowledge& knowledge, Node node) {
  return std::ranges::any_of(std::array{Direction::out, Direction::in}, [&](Direction direction) {
    const auto state = knowledge.lists().state({node, direction});
    return state && state != ListState::failed && state != ListState::gone;
  });
}

bool is_known_to_exist(Knowledge& knowledge, Node node) {
  if (was_fetched(knowledge, node) || (knowledge.has_steps() && knowledge.steps().has_counts(node)))
    return true;
  knowledge.loader().load_edges({&node, 1});
  const bool listed_nodes_exist = !knowledge.traits().lists_gone_nodes;
  return was_fetched(knowledge, node) ||
         std::ranges::any_of(std::array{Direction::out, Direction::in}, [&](Direction direction) {
           return knowledge.length_hint({node, direction}) ||
                  (listed_nodes_exist && knowledge.graph().has_confirmed_edge(node, direction));
         });
}

}  // namespace wormpath
