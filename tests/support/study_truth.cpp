#include "support/study_truth.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

namespace wormpath::test {
namespace {

/// Searches from up to 64 sources at once, with a bit for each, and counts the pairs by distance.
void count_distances(const Graph& graph, std::span<const Node> sources,
                     std::span<const Node> targets, std::map<std::uint32_t, double>& pairs) {
  std::vector<std::uint64_t> seen(graph.node_count());
  for (std::size_t i = 0; i < sources.size(); ++i) seen[sources[i]] = std::uint64_t{1} << i;
  std::vector<std::uint64_t> frontier = seen;
  for (std::uint32_t hops = 1; std::ranges::max(frontier) > 0; ++hops) {
    std::vector<std::uint64_t> next(seen.size());
    for (Node node = 0; node < seen.size(); ++node) {
      if (frontier[node] == 0) continue;
      for (const Node neighbor : graph.neighbors(node)) next[neighbor] |= frontier[node];
    }
    for (Node node = 0; node < seen.size(); ++node) seen[node] |= next[node] &= ~seen[node];
    int reached = 0;
    for (const Node target : targets) reached += std::popcount(next[target]);
    if (reached > 0) pairs[hops] += reached;
    frontier = std::move(next);
  }
}

}  // namespace

TrueSeparation true_separation(const Graph& graph, std::span<const Node> sources,
                               std::span<const Node> targets) {
  TrueSeparation truth;
  for (std::size_t first = 0; first < sources.size(); first += 64) {
    count_distances(graph,
                    sources.subspan(first, std::min<std::size_t>(64, sources.size() - first)),
                    targets, truth.hops);
  }
  double pairs = 0;
  for (const Node source : sources)
    pairs += static_cast<double>(std::ssize(targets) - std::ranges::count(targets, source));
  double connected = 0;
  for (const auto& [hops, count] : truth.hops) connected += count;
  for (auto& [hops, share] : truth.hops) truth.mean_hops += hops * (share /= connected);
  truth.connected = connected / pairs;
  return truth;
}

std::vector<double> true_broker_shares(const Graph& graph, std::span<const Node> sources,
                                       std::span<const Node> targets) {
  const std::size_t size = graph.node_count();
  std::vector<double> is_target(size);
  for (const Node target : targets) is_target[target] = 1;
  std::vector<double> shares(size);
  double connected = 0;
  for (const Node source : sources) {
    std::vector<int> hops(size, -1);
    std::vector<double> paths(size);
    std::vector<Node> order{source};
    hops[source] = 0;
    paths[source] = 1;
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Node node = order[i];
      for (const Node next : graph.neighbors(node)) {
        if (hops[next] < 0) {
          hops[next] = hops[node] + 1;
          order.push_back(next);
        }
        if (hops[next] == hops[node] + 1) paths[next] += paths[node];
      }
    }
    std::vector<double> dependency(size);
    for (std::size_t i = order.size() - 1; i > 0; --i) {
      const Node node = order[i];
      for (const Node next : graph.neighbors(node)) {
        if (hops[next] == hops[node] + 1)
          dependency[node] += paths[node] / paths[next] * (is_target[next] + dependency[next]);
      }
      shares[node] += dependency[node];
      connected += is_target[node];
    }
  }
  for (double& share : shares) share /= connected;
  return shares;
}

std::vector<Node> random_nodes(std::vector<Node> among, std::size_t count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  count = std::min(count, among.size());
  for (std::size_t i = 0; i < count; ++i)
    std::swap(among[i], among[i + random() % (among.size() - i)]);
  among.resize(count);
  return among;
}

std::vector<Node> all_nodes(const Graph& graph) {
  std::vector<Node> nodes(graph.node_count());
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

std::vector<std::string> ids_of(const Graph& graph, std::span<const Node> nodes) {
  std::vector<std::string> ids;
  for (const Node node : nodes) ids.emplace_back(graph.ids.text(node));
  return ids;
}

void Coverage::add(const std::optional<Estimate>& estimate, double truth) {
  constexpr double rounding = 1e-9;
  ++(estimate ? given : missing);
  if (!estimate) return;
  held += estimate->low <= truth + rounding && truth - rounding <= estimate->high ? 1 : 0;
  too_low += estimate->high < truth - rounding ? 1 : 0;
  total_width += estimate->high - estimate->low;
}

void SeparationCoverage::add(const SeparationFigures& figures, const TrueSeparation& truth) {
  mean_hops.add(figures.mean_hops, truth.mean_hops);
  connected.add(figures.connected, truth.connected);
  for (const auto& [distance, share] : figures.hops)
    hops.add(share, truth.hops.contains(distance) ? truth.hops.at(distance) : 0);
}

}  // namespace wormpath::test
