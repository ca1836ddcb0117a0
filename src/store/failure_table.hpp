// Saves recent failures between runs, in the table `setbacks`. Without them, a job that is rerun on
// a small budget would spend each budget on the same failing requests.
#pragma once

#include <map>

#include "store/store.hpp"
#include "wormpath/oracle.hpp"

namespace wormpath {

/// A failure to fetch one list or to look up one name. It says nothing about the network.
struct RecentFailure {
  int failures = 0;  ///< Failed attempts at a request that may still be retried.
  /// Set once the request has ended: `failed`, or a report of a missing or hidden list that is not
  /// confirmed yet.
  std::optional<ListState> outcome;
  Timestamp noted_at = 0;
};

/// The key is the `lock_number` of the list or name.
using RecentFailureMap = std::map<std::uint64_t, RecentFailure>;

/// Returns the saved failures that were recorded at or after `since`.
RecentFailureMap load_recent_failures(Store& store, Timestamp since);
/// Replaces all saved failures.
void save_recent_failures(Store& store, const RecentFailureMap& failures);

}  // namespace wormpath
