#pragma once

#include <string>

#include "oracle/cache/list_cache.hpp"
#include "oracle/cache/mention_cache.hpp"
#include "store/sql_ledger.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// An API's open store, together with the views that apply this run's options to it. Fetching
/// writes to it, and routing is served from it. Each member may use those declared before it.
struct Cache {
  Cache(std::string store_file, const ApiOptions& options, const Endpoint& endpoint, Clock& clock);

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
