#include "routing/knowledge/knowledge.hpp"

#include <algorithm>
#include <unordered_map>
#include <variant>

namespace wormpath {

Knowledge::Knowledge(NodeOracle& oracle, std::size_t cache_memory)
    : oracle_(oracle),
      data_(oracle),
      updater_(data_),
      loader_(oracle, data_, updater_),
      cache_policy_(data_, updater_, loader_, cache_memory),
      graph_(data_, loader_) {
  if (dated()) {
    data_.source.facts->recall_states([this](const Fact& fact) { updater_.learn(fact); });
  } else {
    for (const Node node : oracle.known_gone())
      updater_.learn(List{{node}, {}, ListState::gone, 0});
  }
}

void Knowledge::reload() {
  if (!dated()) return;
  cache_policy_.evict();
  std::unordered_map<Node, NodeFact> outdated = nodes().facts();
  data_.source.facts->recall_states([&](const Fact& fact) {
    if (const auto* state = std::get_if<NodeFact>(&fact)) outdated.erase(state->node);
    updater_.learn(fact);
  });
  for (const auto& [node, fact] : outdated) updater_.learn(NodeFact{node});
}

void Knowledge::note_age(Node node, std::optional<std::int64_t>& unix_ms) const {
  const auto note = [&](Date date) {
    if (date.unix_ms != 0) unix_ms = std::min(unix_ms.value_or(date.unix_ms), date.unix_ms);
  };
  note({0, evidence().link_tests().oldest_unix_ms(node)});
  if (nodes().gone(node)) note(nodes().facts().at(node).date);
  for (const Direction direction : {Direction::out, Direction::in}) {
    if (const auto pages = lists().pages({node, direction}); !pages.empty()) note(pages[0].date);
  }
}

}  // namespace wormpath
