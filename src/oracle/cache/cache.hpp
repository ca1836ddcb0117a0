#pragma once

#include "oracle/cache/list_cache.hpp"
#include "oracle/cache/mention_cache.hpp"
#include "store/sql_ledger.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// An API's store as one run sees it, in the order in which the parts depend on each other.
struct Cache {
  Cache(const ApiOptions& options, const Endpoint& endpoint, Clock& clock);

  const std::string path;
  Tables tables;
  SqlLedger ledger;
  const Freshness freshness;
  MentionCache mentions;
  RecentFailures recent_failures;
  NodeCache nodes;
  ListCache lists;
};

}  // namespace wormpath
