// Every member function of Network takes NetworkState::mutex. Only `core_size` takes it shared.
#include "wormpath/network.hpp"

#include <algorithm>
#include <mutex>
#include <shared_mutex>
#include <tuple>
#include <unordered_map>

#include "routing/methods/network_state.hpp"
#include "routing/search/neighborhood.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

/// Finds the ring of any node from that node's own edges. The outer ring consists of the nodes that
/// members of the core link to.
class RingFinder {
 public:
  explicit RingFinder(NetworkState& network)
      : knowledge_(network.knowledge),
        inner_(knowledge_.nodes().count()),
        has_core_(!network.cores.members().empty()) {
    for (const Node member : network.cores.members()) inner_[member] = true;
  }

  Ring operator()(Node node) const {
    const auto is_inner = [&](Node each) { return each < inner_.size() && inner_[each]; };
    if (is_inner(node)) return Ring::inner;
    return has_core_ && std::ranges::any_of(knowledge_.graph().edges(node, Direction::in), is_inner)
               ? Ring::outer
               : Ring::periphery;
  }

 private:
  Knowledge& knowledge_;
  std::vector<bool> inner_;
  bool has_core_;
};

bool is_known(Knowledge& knowledge, Node node) {
  return knowledge.nodes().canonical(node) == node &&
         (!knowledge.graph().edges(node).empty() ||
          !knowledge.graph().edges(node, Direction::in).empty() ||
          knowledge.lists().state({node}) || knowledge.lists().state({node, Direction::in}));
}

/// Draws a stratified sample of the node numbers, and visits each sampled node with the size of its
/// stratum. A cache numbers nodes as it meets them, so hubs have low numbers, and the strata are
/// narrow there.
template <class Visit>
void sample_nodes(Node highest, std::uint64_t round, const Visit& visit) {
  constexpr int strata = 400;
  const auto boundary = [&](int stratum) {
    return static_cast<Node>((highest + 1.0) * stratum * stratum / strata / strata);
  };
  for (int stratum = 0; stratum < strata; ++stratum) {
    const Node first = boundary(stratum);
    const Node count = boundary(stratum + 1) - first;
    if (count > 0) visit(first + static_cast<Node>(mix(round * strata + stratum) % count), count);
  }
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released.
Network::Network(NodeOracle& oracle, NetworkOptions options)
    : state_(std::make_unique<NetworkState>(oracle, options)) {}

// State that a thread of the parent process was changing cannot be destroyed safely.
Network::~Network() {
  if (state_->mutex.was_held_at_fork()) std::ignore = state_.release();
}

CoreReport Network::grow_core(const CoreOptions& options) {
  const std::unique_lock lock(state_->mutex);
  return state_->core_grower.grow(options);
}

std::size_t Network::drop_core() {
  const std::unique_lock lock(state_->mutex);
  return state_->core_grower.drop();
}

std::size_t Network::core_size() const {
  const std::shared_lock lock(state_->mutex);
  return state_->cores.members().size();
}

std::uint64_t Network::random_seed() const {
  const std::shared_lock lock(state_->mutex);
  return state_->core_grower.random_seed();
}

IndexReport Network::build_index() {
  const std::unique_lock lock(state_->mutex);
  return state_->cores.prepare_index();
}

std::vector<Resolved> Network::avoid(std::span<const std::string> names) {
  const std::unique_lock lock(state_->mutex);
  std::vector<Resolved> results = state_->gateway.resolve(names);
  for (const Resolved& each : results) {
    if (each.node)
      state_->knowledge.updater().avoid(state_->knowledge.nodes().canonical(*each.node));
  }
  return results;
}

void Network::stop_avoiding() {
  const std::unique_lock lock(state_->mutex);
  state_->knowledge.updater().stop_avoiding();
}

void Network::refresh() {
  const std::unique_lock lock(state_->mutex);
  state_->knowledge.reload();
}

Neighborhood Network::around(const AroundOptions& options) {
  const std::unique_lock lock(state_->mutex);
  Neighborhood result = crawl_around(state_->gateway, state_->monitor, options);
  const RingFinder ring_of(*state_);
  for (Neighborhood::Member& member : result.members) member.ring = ring_of(member.node);
  return result;
}

void Network::for_each_node(const std::function<void(const KnownNode&)>& visit) {
  const std::unique_lock lock(state_->mutex);
  Knowledge& knowledge = state_->knowledge;
  knowledge.cache_policy().refresh();
  knowledge.loader().load_all();
  const RingFinder ring_of(*state_);
  for (Node node = 0; node < knowledge.nodes().count(); ++node) {
    if (is_known(knowledge, node))
      visit({node, ring_of(node), knowledge.lists().state({node}), knowledge.graph().edges(node)});
  }
}

KnownGraph Network::known_graph(bool core_only) {
  KnownGraph graph;
  std::unordered_map<Node, std::size_t> positions;
  for_each_node([&](const KnownNode& node) {
    if (node.state == ListState::gone || (core_only && node.ring != Ring::inner)) return;
    positions.emplace(node.node, graph.members.size());
    graph.members.push_back({node.node, node.ring, node.state});
  });
  const std::unique_lock lock(state_->mutex);
  Knowledge& knowledge = state_->knowledge;
  for (std::size_t from = 0; from < graph.members.size(); ++from) {
    const Node node = graph.members[from].node;
    for (const Node neighbor : knowledge.graph().edges(node)) {
      const auto to = positions.find(neighbor);
      if (to == positions.end() || (!knowledge.traits().directed && neighbor <= node)) continue;
      graph.edges.emplace_back(from, to->second);
      graph.edge_dates.push_back(
          knowledge.dated() ? knowledge.evidence().edge_unix_ms(node, neighbor) : 0);
    }
  }
  return graph;
}

Census Network::census(bool exact) {
  const std::unique_lock lock(state_->mutex);
  Knowledge& knowledge = state_->knowledge;
  knowledge.cache_policy().refresh();
  Census census{.estimated = !exact && knowledge.loaded().is_lazy()};
  if (!census.estimated) knowledge.loader().load_all();
  const RingFinder ring_of(*state_);
  std::uint64_t edges_seen = 0;
  const auto count = [&](Node node, std::uint64_t weight) {
    if (knowledge.nodes().gone(node) || !is_known(knowledge, node)) return;
    edges_seen += knowledge.graph().edges(node).size();
    census.nodes += weight;
    census.edges += weight * knowledge.graph().edges(node).size();
    if (ring_of(node) == Ring::outer) census.outer_ring += weight;
  };
  if (census.estimated) {
    // If few nodes have edges, a sample is fast but imprecise, so more rounds are drawn.
    constexpr std::uint64_t most_rounds = 5;
    constexpr std::uint64_t enough_edges = 2000;
    std::uint64_t rounds = 0;
    knowledge.loader().read_together([&] {
      while (rounds < most_rounds && edges_seen < enough_edges)
        sample_nodes(knowledge.cache_policy().extent()->highest_node, rounds++, count);
    });
    for (std::uint64_t* sum : {&census.nodes, &census.edges, &census.outer_ring}) *sum /= rounds;
  } else {
    for (Node node = 0; node < knowledge.nodes().count(); ++node) count(node, 1);
  }
  if (!knowledge.traits().directed) census.edges /= 2;
  for (const Node member : state_->cores.members())
    census.inner_ring += static_cast<std::uint64_t>(!knowledge.nodes().gone(member) &&
                                                    knowledge.nodes().canonical(member) == member);
  return census;
}

}  // namespace wormpath
