#pragma once

#include "routing/planning/planned_batch.hpp"

namespace wormpath {

/// Spends the batch's budget so that its paths are as short as possible, and holds back enough to
/// solve `audited` pairs exactly afterwards. Unless the result is a reason to end the whole run
/// (`ends_run`), call PlannedBatch::deliver next.
Stop spend_by_plan(PlannedBatch& batch, std::size_t audited);

}  // namespace wormpath
