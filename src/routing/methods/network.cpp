#include "wormpath/network.hpp"

#include <mutex>

#include "routing/methods/network_state.hpp"
#include "routing/search/neighborhood.hpp"

namespace wormpath {
namespace {

/// By node.
std::vector<Ring> rings_of(NetworkState& network) {
  Knowledge& knowledge = network.knowledge;
  knowledge.load(network.cores.members());
  std::vector<Ring> rings(knowledge.node_count(), Ring::periphery);
  for (const Node member : network.cores.members()) {
    for (const Node neighbor : knowledge.loaded_edges({member})) rings[neighbor] = Ring::outer;
  }
  for (const Node member : network.cores.members()) rings[member] = Ring::inner;
  return rings;
}

}  // namespace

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

std::vector<Resolved> Network::avoid(std::span<const std::string> names) {
  const std::unique_lock lock(state_->mutex);
  std::vector<Resolved> results = state_->gateway.resolve(names);
  for (const Resolved& each : results) {
    if (each.node) state_->knowledge.avoid(state_->knowledge.canonical(*each.node));
  }
  return results;
}

Neighborhood Network::around(const AroundOptions& options) {
  const std::unique_lock lock(state_->mutex);
  Neighborhood result = crawl_around(state_->gateway, state_->monitor, options);
  const std::vector<Ring> rings = rings_of(*state_);
  for (Neighborhood::Member& member : result.members) member.ring = rings[member.node];
  return result;
}

void Network::for_each_node(const std::function<void(const KnownNode&)>& visit) {
  const std::unique_lock lock(state_->mutex);
  Knowledge& knowledge = state_->knowledge;
  knowledge.load_all();
  const std::vector<Ring> rings = rings_of(*state_);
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
