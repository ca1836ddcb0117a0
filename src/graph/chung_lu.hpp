// Generates undirected power-law graphs for the mock API, experiments, tests and benchmarks.
#pragma once

#include <cstddef>
#include <cstdint>

#include "graph/graph.hpp"

namespace wormpath {

struct ChungLuOptions {
  std::size_t nodes = 0;
  double mean_degree = 10;
  double exponent = 2.3;  ///< The exponent of the degrees' power law. It must be above 2.
  /// The random seed.
  std::uint64_t seed = 1;
};

/// Generates an undirected random graph with a densely linked center, as social networks have. The
/// ids are "0" to "nodes - 1", equal to the node numbers, and "0" has the most neighbors. The same
/// options give the same graph on every platform. Throws Error if an option is out of range.
Graph generate_chung_lu(const ChungLuOptions& options);

}  // namespace wormpath
