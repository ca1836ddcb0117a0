// The stage of a planned batch that shortens paths on an oracle that can fetch single pages of
// lists, their lengths, and tests of single links. Each such fetch is a "step".
#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Repeatedly spends requests on the pair whose next step is likeliest to shorten its path, until
/// the budget ends or no pair has such a step.
void shorten_by_steps(PlannedBatch& batch);

}  // namespace wormpath
