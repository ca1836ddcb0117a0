// The stage of a planned batch that shortens paths on a source with single pages, counts and link
// tests.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Repeatedly spends requests on the pair whose next step is likeliest to shorten its path, until
/// the budget ends or no pair has such a step.
void shorten_by_steps(PlannedBatch& batch);

}  // namespace wormpath
