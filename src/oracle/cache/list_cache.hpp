#pragma once

#include "oracle/cache/node_cache.hpp"
#include "oracle/cache/recent_failures.hpp"

namespace wormpath {

/// One of the API's lists as this run sees it.
struct CachedList {
  ListState state = ListState::unfinished;
  std::vector<Node> entries;
  std::vector<PageDate> dates;
  std::uint32_t pages = 0;

  /// Whether there is nothing more to fetch.
  bool ended() const { return state != ListState::unfinished; }
  DatedList view(Query query, std::uint32_t requests = 0) const {
    return {{query, entries, state, requests, pages}, dates};
  }
};

/// One of the API's lists that has to be fetched.
struct ListNeed {
  Query list;
  bool whole = true;  ///< Otherwise one more page will do.
};

/// The store's lists under this run's rules: stale ones do not count, and a capped one is
/// unfinished if the cap is now higher.
class ListCache {
 public:
  ListCache(Tables& tables, const Endpoint& endpoint, const Freshness& freshness, NodeCache& nodes,
            const RecentFailures& recent_failures)
      : tables_(tables),
        endpoint_(endpoint),
        freshness_(freshness),
        nodes_(nodes),
        recent_failures_(recent_failures) {}

  /// With `pages_so_far`, an unfinished list comes with the pages of its draft. A failed one always
  /// does.
  CachedList find(Query query, bool pages_so_far = false);
  /// Quicker than `find` for both of its lists.
  bool has_no_list_of(Node node);
  /// Without drafts.
  void for_each(const std::function<void(Query, CachedList&)>& visit);

 private:
  CachedList as_cached(StoredList& list);
  bool needs_reading_again(const StoredList& list);
  void add_draft(Query query, CachedList& cached);

  Tables& tables_;
  const Endpoint& endpoint_;
  const Freshness& freshness_;
  NodeCache& nodes_;
  const RecentFailures& recent_failures_;
};

}  // namespace wormpath
