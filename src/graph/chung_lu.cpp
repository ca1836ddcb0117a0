// In the Chung-Lu model nodes u and v are joined with probability min(1, weight[u] * weight[v]).
// With weights in falling order that probability falls along each row, so the next candidate is a
// geometric skip away and the whole graph takes time linear in its size (Miller and Hagberg,
// "Efficient Generation of Networks with Given Expected Degrees", 2011).
#include "graph/chung_lu.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace wormpath {
namespace {

/// Returns a number above 0 and at most 1. It avoids the standard distributions, whose output
/// differs between libraries.
double draw_unit(std::mt19937_64& engine) {
  return static_cast<double>((engine() >> 11) + 1) * 0x1p-53;
}

/// Returns the expected number of edges if every product of two weights were multiplied by `scale`.
double expected_edges(const std::vector<double>& weights, double scale) {
  std::size_t certain = weights.size();  // The number of nodes joined with probability 1.
  double uncertain_weight = 0;           // The total weight of the remaining nodes.
  double ends = 0;
  for (const double weight : weights) {
    while (certain > 0 && scale * weight * weights[certain - 1] < 1) {
      uncertain_weight += weights[--certain];
    }
    const double loop = std::min(1.0, scale * weight * weight);
    ends += static_cast<double>(certain) + scale * weight * uncertain_weight - loop;
  }
  return ends / 2;
}

/// Returns power-law weights that give `edges` edges on average. The scale is found by bisection,
/// because capping probabilities at 1 loses some edges.
std::vector<double> weights_for(const ChungLuOptions& options, double edges) {
  std::vector<double> weights(options.nodes);
  for (std::size_t rank = 0; rank < weights.size(); ++rank) {
    weights[rank] = std::pow(static_cast<double>(rank + 1), -1 / (options.exponent - 1));
  }
  double low = 0x1p-64;
  double high = 0x1p64;
  while (high > low * 1.0001) {
    const double middle = std::sqrt(low * high);
    (expected_edges(weights, middle) < edges ? low : high) = middle;
  }
  for (double& weight : weights) weight *= std::sqrt(high);
  return weights;
}

std::vector<Link> draw_links(const ChungLuOptions& options) {
  const auto nodes = static_cast<double>(options.nodes);
  const double edges = nodes * std::min(options.mean_degree, nodes - 1) / 2;
  const std::vector<double> weights = weights_for(options, edges);
  std::mt19937_64 engine(options.seed);
  std::vector<Link> links;
  links.reserve(static_cast<std::size_t>(edges * 1.01));
  for (Node low = 0; low + 1 < options.nodes; ++low) {
    double bound = std::min(1.0, weights[low] * weights[low + 1]);
    for (Node high = low + 1; high < options.nodes; ++high) {
      if (bound < 1) {
        const double skip = std::log(draw_unit(engine)) / std::log1p(-bound);
        if (skip >= nodes - high) break;
        high += static_cast<Node>(skip);
      }
      const double chance = std::min(1.0, weights[low] * weights[high]);
      if (draw_unit(engine) * bound <= chance) links.push_back({low, high});
      bound = chance;
    }
  }
  return links;
}

/// Swaps node 0 with the node of highest degree. In a small graph, chance can give another node
/// more neighbors than the heaviest one.
void renumber_biggest_hub_as_zero(std::size_t node_count, std::vector<Link>& links) {
  std::vector<Node> degrees(node_count);
  for (const auto [source, target] : links) {
    ++degrees[source];
    ++degrees[target];
  }
  const auto hub =
      static_cast<Node>(std::max_element(degrees.begin(), degrees.end()) - degrees.begin());
  if (hub == 0) return;
  const auto renumbered = [hub](Node node) { return node == hub ? 0 : node == 0 ? hub : node; };
  for (Link& link : links) link = {renumbered(link.source), renumbered(link.target)};
}

void check(const ChungLuOptions& options) {
  if (options.nodes >= std::numeric_limits<Node>::max()) {
    throw Error(ErrorKind::usage, fmt::format("cannot generate {} nodes: the limit is {}",
                                              options.nodes, std::numeric_limits<Node>::max() - 1));
  }
  if (!std::isfinite(options.mean_degree) || options.mean_degree <= 0) {
    throw Error(ErrorKind::usage,
                fmt::format("the mean degree must be above 0, not {}", options.mean_degree));
  }
  if (!std::isfinite(options.exponent) || options.exponent <= 2) {
    throw Error(ErrorKind::usage,
                fmt::format("the power-law exponent must be above 2, not {}", options.exponent));
  }
}

}  // namespace

Graph generate_chung_lu(const ChungLuOptions& options) {
  check(options);
  std::vector<Link> links = draw_links(options);
  renumber_biggest_hub_as_zero(options.nodes, links);
  IdTable ids;
  for (std::size_t node = 0; node < options.nodes; ++node) ids.intern(std::to_string(node));
  return build_graph(std::move(ids), std::move(links), Edges::either);
}

}  // namespace wormpath
