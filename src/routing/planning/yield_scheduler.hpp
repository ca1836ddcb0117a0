// The stages of a planned batch on a network that is directed or can be read page by page. They
// minimize the batch's "loss": the hops by which each path is too long, at most three, and three
// for a pair with no answer. The "yield" of some work is the loss that it removes per request.
//
// Both stages spend in short turns, and give each turn to the kind of work whose measured yield is
// highest: starting another pair, shortening or proving a path, or growing a core.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Searches for each pair by itself. It ends early if that costs much more than reading a
/// pair's own lists, because a core is then the cheaper way.
void search_while_cheap(PlannedBatch& batch);

/// Grows a core for the started pairs, and spends the rest of the budget on it and on single pairs.
void search_with_core(PlannedBatch& batch);

}  // namespace wormpath
