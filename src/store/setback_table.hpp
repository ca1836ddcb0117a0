#pragma once

#include <map>

#include "store/store.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// What has gone wrong with one list or name. It is no fact about the network.
struct Setback {
  int failures = 0;                  ///< Failed attempts at a request that has attempts left.
  std::optional<ListState> outcome;  ///< `failed`, or an absence that is not believed yet.
  Timestamp noted_at = 0;
};

/// By the number of the list's or name's lock.
using SetbackMap = std::map<std::uint64_t, Setback>;

/// The setbacks that a run which ran out of budget left to the next.
SetbackMap load_setbacks(Store& store, Timestamp since);
void save_setbacks(Store& store, const SetbackMap& setbacks);

}  // namespace wormpath
