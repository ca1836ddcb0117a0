// Stores from earlier releases can hold conclusions that no reply supports. NodeCache uses these
// functions to set those aside, so that they are checked again when a search needs them. No list or
// other reply is discarded.
#pragma once

#include <cstdint>

#include "store/tables.hpp"

namespace wormpath {

/// Withdraws the report that a node is gone wherever a later reply has described that node, and
/// records that facts after `last_ticket` need no review. It does so only once for each store.
void review_old_conclusions(Tables& tables, std::int64_t last_ticket);

/// Returns the lowest Date::order at which the state `person` can be trusted. Before that, it may
/// stand for a request that was forbidden, or for a reply that could not have shown a move.
std::int64_t first_reviewed_order(Store& store);

}  // namespace wormpath
