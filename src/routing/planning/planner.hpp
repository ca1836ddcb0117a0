#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Spends the campaign's budget so that its answers are as short as possible, holding back enough
/// to solve `audited` pairs afterwards. Unless the result ends the run, the answers can then be
/// delivered.
Stop spend_by_plan(PlannedBatch& batch, std::size_t audited);

}  // namespace wormpath
