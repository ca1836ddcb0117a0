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
  data_.steps.forget_fruitless_tests();
  std::unordered_map<Node, NodeFact> outdated = nodes().facts();
  data_.source.facts->recall_states([&](const Fact& fact) {
    if (const auto* state = std::get_if<NodeFact>(&fact)) outdated.erase(state->node);
    updater_.learn(fact);
  });
  for (const auto& [node, fact] : outdated) updater_.learn(NodeFact{node});
}

FactDates Knowledge::dates_of(Node node) const {
  FactDates dates;
  const auto include = [&](std::int64_t unix_ms) {
    if (unix_ms != 0) dates.include(unix_ms);
  };
  include(evidence().link_tests().oldest_unix_ms(node));
  include(evidence().link_tests().newest_unix_ms(node));
  if (nodes().gone(node)) include(nodes().facts().at(node).date.unix_ms);
  for (const Direction direction : {Direction::out, Direction::in}) {
    const auto pages = lists().pages({node, direction});
    if (pages.empty()) continue;
    include(pages.front().date.unix_ms);
    include(pages.back().date.unix_ms);
  }
  return dates;
}

}  // namespace wormpath
