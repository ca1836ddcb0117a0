// The stages of a planned batch on a source that sells single pages, counts and tests.
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Spends on whichever pair's next step is likeliest to shorten its path, until the budget ends or
/// no pair has such a step.
void shorten_by_steps(PlannedBatch& batch);

}  // namespace wormpath
