// The stages of a planned batch on an undirected network whose oracle offers only whole lists. A
// planned batch spreads one budget over many pairs of nodes.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Fetches the nodes that appear in the most lists, as long as their lists reveal the pairs'
/// sources and targets more cheaply than fetching those directly would. Returns how many lists it
/// fetched.
std::size_t grow_hubs(PlannedBatch& batch);

/// Gives each pair some path, by growing the smaller of its two components.
void connect_pairs(PlannedBatch& batch);

/// Spends about `requests` on the nodes that are likeliest to shorten paths.
/// `salt` seeds the random estimates by which nodes are ranked.
void fetch_shortcuts(PlannedBatch& batch, std::uint64_t requests, std::uint64_t salt);

}  // namespace wormpath
