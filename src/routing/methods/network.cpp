#include "wormpath/network.hpp"

#include <mutex>

#include "routing/methods/network_state.hpp"

namespace wormpath {

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released.
Network::Network(NodeOracle& oracle, NetworkOptions options)
    : state_(std::make_unique<NetworkState>(oracle, options)) {}

Network::~Network() = default;

CoreReport Network::grow_core(const CoreOptions& options) {
  const std::unique_lock lock(state_->mutex);
  return state_->cores.grow(options);
}

std::size_t Network::core_size() const {
  const std::shared_lock lock(state_->mutex);
  return state_->cores.members().size();
}

IndexReport Network::build_index() {
  const std::unique_lock lock(state_->mutex);
  return state_->cores.prepare_index();
}

void Network::for_each_node(const std::function<void(const KnownNode&)>& visit) {
  const std::unique_lock lock(state_->mutex);
  Knowledge& knowledge = state_->knowledge;
  knowledge.load_all();
  std::vector<Ring> rings(knowledge.node_count(), Ring::periphery);
  for (const Node member : state_->cores.members()) {
    for (const Node neighbor : knowledge.edges(member)) rings[neighbor] = Ring::outer;
  }
  for (const Node member : state_->cores.members()) rings[member] = Ring::inner;
  for (Node node = 0; node < knowledge.node_count(); ++node) {
    if (knowledge.canonical(node) != node) continue;
    const auto state = knowledge.state({node});
    if (state || knowledge.state({node, Direction::in}) || !knowledge.edges(node).empty() ||
        !knowledge.edges(node, Direction::in).empty()) {
      visit({node, rings[node], state, knowledge.edges(node)});
    }
  }
}

}  // namespace wormpath
