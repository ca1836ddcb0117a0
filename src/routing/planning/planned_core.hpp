// The core that a planned batch grows on a network that is directed or can be read page by page.
// The lists of a few hubs serve many pairs at once, provided that the pairs' own lists are known.
//
// On a directed network, the core consists of the out-lists of the nodes that most sources link to,
// such as the follows of the most followed accounts. Their in-lists are never read, since those are
// the longest of all. On an undirected network, it consists of the nodes of highest degree.
#pragma once

#include <cstdint>

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Spends about `requests` on the start of the lists at both ends of the next pairs, and marks
/// those pairs as started.
void read_ends(PlannedBatch& batch, std::uint64_t requests);

/// Spends about `requests` on the core of the pairs that are started. It spends less only if the
/// budget ends or no list is left to read.
void grow_planned_core(PlannedBatch& batch, std::uint64_t requests);

}  // namespace wormpath
