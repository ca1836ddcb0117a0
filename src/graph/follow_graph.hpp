#pragma once

#include <cstddef>
#include <cstdint>

#include "graph/graph.hpp"

namespace wormpath {

/// A directed random graph shaped like a service's follows: many accounts are idle, a few follow or
/// are followed by a large share of all, people gather in circles, and about a quarter of follows
/// are returned. Ids are "0" to "nodes - 1". Throws Error for fewer than two nodes.
Graph generate_follows(std::size_t nodes, std::uint64_t seed);

/// The same links under another reading, with the same node numbers.
Graph reread(const Graph& links, Edges edges);

}  // namespace wormpath
