// The stages of a planned batch on an undirected network.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Fetches the nodes that the most lists name, for as long as their lists keep naming new ends of
/// pairs more cheaply than fetching those ends would. Returns how many lists it fetched.
std::size_t grow_hubs(PlannedBatch& batch);

/// Gives each pair some path, by growing the smaller of its two components.
void connect_pairs(PlannedBatch& batch);

/// Spends about `requests` on the nodes that are likeliest to shorten paths.
void fetch_shortcuts(PlannedBatch& batch, std::uint64_t requests, std::uint64_t salt);

}  // namespace wormpath
