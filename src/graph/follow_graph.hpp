// Generates networks of follows. The mock API, `wormpath experiment` and the benchmarks all use it.
#pragma once

#include <cstddef>
#include <cstdint>

#include "graph/graph.hpp"

namespace wormpath {

/// The kind of service that a generated network resembles.
enum class FollowShape : std::uint8_t {
  young,  ///< Bluesky in April 2024: half of the accounts are idle, and most lists are short.
  grown,  ///< Bluesky in early 2025: the lists of active accounts are several times longer.
};

/// Generates a directed random graph that resembles the follows of a live service. Most accounts
/// follow few others, a few follow or are followed by a large share of all, accounts cluster in
/// nested communities, and a minority of follows are returned. The ids are "0" to "nodes - 1",
/// equal to the node numbers, and say nothing about an account. `seed` is the random seed, and the
/// same arguments give the same graph. Throws Error if `nodes` is out of range.
Graph generate_follows(std::size_t nodes, std::uint64_t seed,
                       FollowShape shape = FollowShape::young);

/// Returns the graph that the one-way links of `links` form under the rule `edges`. The nodes keep
/// their numbers.
Graph reread(const Graph& links, Edges edges);

}  // namespace wormpath
