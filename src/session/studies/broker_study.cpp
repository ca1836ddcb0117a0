#include "session/studies/broker_study.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/stop.hpp"

namespace wormpath {
namespace {

/// Follows the edges that most paths use from `node`, and appends the nodes until there is none.
/// An edge leads from its member `near` to its member `far`.
void follow_busiest_edges(const PathSet& set, Node node, Node PathSet::Edge::*near,
                          Node PathSet::Edge::*far, std::vector<Node>& path) {
  while (true) {
    const PathSet::Edge* busiest = nullptr;
    for (const PathSet::Edge& edge : set.edges) {
      if (edge.*near == node && (busiest == nullptr || edge.share > busiest->share))
        busiest = &edge;
    }
    if (busiest == nullptr) return;
    path.push_back(node = busiest->*far);
  }
}

std::vector<Node> path_through(const PathSet& set, Node node) {
  std::vector<Node> path{node};
  follow_busiest_edges(set, node, &PathSet::Edge::to, &PathSet::Edge::from, path);
  std::ranges::reverse(path);
  follow_busiest_edges(set, node, &PathSet::Edge::from, &PathSet::Edge::to, path);
  return path;
}

}  // namespace

void BrokerStudy::take(const Stratum& stratum, const Answer& answer) {
  estimator_.add(stratum.pairs.size() - 1, stratum.pairs.back().pair,
                 answer.all ? answer.all->waypoints : std::span<const PathSet::Waypoint>());
}

BrokerRanking BrokerStudy::rank(const Stratum& stratum) const {
  Source& oracle = context().call.source().oracle();
  return estimator_.rank(stratum.sample(), options_.top,
                         [&](Node node) { return oracle.id(node); });
}

std::vector<Node> BrokerStudy::compute_figures(BrokersResult& result) const {
  if (strata().empty()) return {};
  const PairSample sample = strata().front().sample();
  BrokerRanking ranking = rank(strata().front());
  result.brokers = std::move(ranking.brokers);
  result.unlisted_at_most = ranking.unlisted_at_most;
  result.sampled = sample.pairs.size();
  result.connected = ranking.accuracy.connected;
  for (const SampledPair& each : sample.pairs) result.proven += each.pair.proven ? 1 : 0;
  result.population = sample.population;
  result.census = sample.is_whole_population() && result.proven == result.sampled;
  std::vector<Node> nodes;
  for (const Broker& broker : result.brokers) nodes.push_back(broker.node);
  return nodes;
}

void BrokerStudy::publish() {
  if (!options_.on_estimate) return;
  BrokersResult so_far;
  describe(so_far, Detail::so_far, compute_figures(so_far));
  options_.on_estimate(so_far);
}

std::vector<std::vector<Node>> BrokerStudy::paths_through(
    const std::vector<Broker>& brokers) const {
  // A picture of more people could not be read.
  constexpr std::size_t max_brokers_pictured = 50;
  PairProver prover(context().call, kind);
  std::vector<std::vector<Node>> paths;
  for (const Broker& broker :
       std::span(brokers).first(std::min(brokers.size(), max_brokers_pictured))) {
    for (const std::size_t position : estimator_.best_pairs_of(broker.node)) {
      const Answer answer = prover.recall(strata().front().pairs[position].pair);
      if (!answer.all) continue;
      std::vector<Node> path = path_through(*answer.all, broker.node);
      if (path.size() == answer.path.size() && std::ranges::count(paths, path) == 0)
        paths.push_back(std::move(path));
    }
  }
  return paths;
}

bool BrokerStudy::finish(BrokersResult& result) {
  std::vector<Node> shown = compute_figures(result);
  Call& call = context().call;
  Source& oracle = call.source().oracle();
  std::vector<Node> unnamed = shown;
  std::erase_if(unnamed, [&](Node node) { return !oracle.lacks_name(node); });
  if (!unnamed.empty() && !ends_run(call.summary.ending.stop)) oracle.fetch_profiles(unnamed);
  result.paths = paths_through(result.brokers);
  for (const std::vector<Node>& path : result.paths)
    shown.insert(shown.end(), path.begin(), path.end());
  describe(result, Detail::whole, std::move(shown));
  return result.census || result.unlisted_at_most.has_value();
}

}  // namespace wormpath
