#include "routing/knowledge/node_states.hpp"

#include <algorithm>
#include <utility>

namespace wormpath {

std::vector<Node> NodeStates::with_aliases(Node node) const {
  std::vector<Node> nodes{node};
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (auto [alias, end] = aliases_.equal_range(nodes[i]); alias != end; ++alias)
      nodes.push_back(alias->second);
  }
  return nodes;
}

void NodeStates::fit(std::size_t node_count) {
  count_ = node_count;
  states_.resize(node_count);
}

void NodeStates::record(const NodeFact& fact) {
  if (state_of(fact.node) != fact.state) ++revision_;
  states_[fact.node] = static_cast<std::uint8_t>(fact.state);
  if (fact.state == NodeState::present) {
    facts_.erase(fact.node);
  } else {
    facts_[fact.node] = fact;
  }
  if (fact.state == NodeState::merged) aliases_.emplace(fact.target, fact.node);
}

void NodeStates::avoid(Node node) {
  avoided_.resize(std::max<std::size_t>(avoided_.size(), node + 1));
  avoided_[node] = true;
  ++revision_;
}

void NodeStates::stop_avoiding() {
  if (!std::exchange(avoided_, {}).empty()) ++revision_;
}

}  // namespace wormpath
