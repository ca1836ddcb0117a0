// The stages of a planned batch on an undirected network whose oracle offers only whole lists. A
// planned batch spreads one budget over many pairs of nodes.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Fetches the nodes that appear in the most lists, as long as their lists reveal the pairs'
/// sources and targets more cheaply than fetching those directly would.
void grow_hubs(PlannedBatch& batch);

/// Gives each pair some path, by growing the smaller of its two components.
void connect_pairs(PlannedBatch& batch);

/// Spends the budget on the nodes that are likeliest to shorten paths, and returns to exact search
/// whenever the unfinished pairs seem to fit. It spends nothing on a network without hubs.
void fetch_shortcuts(PlannedBatch& batch);

/// Whether some of the lists that have been read are far longer than most, as they are among people
/// and are not on roads.
bool has_hubs(const Knowledge& knowledge);

}  // namespace wormpath
