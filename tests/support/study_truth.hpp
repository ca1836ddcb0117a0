// The true figures of studies, by plain breadth-first search, and a count of how often intervals
// hold them. The tests and the coverage benchmark share this. It shares nothing with the
// estimators.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "graph/graph.hpp"
#include "wormpath/studies.hpp"

namespace wormpath::test {

struct TrueSeparation {
  double connected = 0;
  double mean_hops = 0;
  std::map<std::uint32_t, double> hops;  ///< The share of the connected pairs at each distance.
};

/// Both of these are about the pairs of a source and a different target.
TrueSeparation true_separation(const Graph& graph, std::span<const Node> sources,
                               std::span<const Node> targets);
/// Returns each node's Broker::share, by Brandes's algorithm.
std::vector<double> true_broker_shares(const Graph& graph, std::span<const Node> sources,
                                       std::span<const Node> targets);

/// Returns different nodes of `among` in a random order: `count` of them, or else all.
std::vector<Node> random_nodes(std::vector<Node> among, std::size_t count, std::uint64_t seed);
std::vector<Node> all_nodes(const Graph& graph);
std::vector<std::string> ids_of(const Graph& graph, std::span<const Node> nodes);

/// Counts intervals, and those of them that hold the truth.
struct Coverage {
  std::uint64_t given = 0;
  std::uint64_t held = 0;
  std::uint64_t too_low = 0;
  std::uint64_t missing = 0;  ///< The estimates that were not given.
  double total_width = 0;

  void add(const std::optional<Estimate>& estimate, double truth);
  double share() const { return static_cast<double>(held) / static_cast<double>(given); }
  double mean_half_width() const { return total_width / static_cast<double>(given) / 2; }
};

struct SeparationCoverage {
  Coverage mean_hops;
  Coverage connected;
  Coverage hops;

  void add(const SeparationFigures& figures, const TrueSeparation& truth);
};

}  // namespace wormpath::test
