#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "oracle/cache/node_cache.hpp"
#include "oracle/cache/recent_failures.hpp"

namespace wormpath {

/// One of the API's lists, as far as the cache has it.
struct CachedList {
  ListState state = ListState::unfinished;
  std::vector<Node> entries;
  std::vector<PageDate> dates;  ///< The size and date of each page, in the order of `entries`.
  std::uint32_t pages = 0;      ///< The pages that count against `max_pages`.

  /// Whether there is nothing more to fetch.
  bool ended() const { return state != ListState::unfinished; }
  /// Whether this would be new to a caller that has only the first `pages_known` pages.
  bool goes_beyond(std::uint32_t pages_known) const {
    return ended() || dates.size() > pages_known;
  }
  /// The result points into this object.
  DatedList view(Query query, std::uint32_t requests = 0) const {
    return {{query, entries, state, requests, pages}, dates};
  }
};

/// One of the API's lists that has to be fetched, and how much of it.
struct NeededList {
  enum class Amount { whole_list, next_page };

  Query list;
  Amount amount = Amount::whole_list;
};

/// Whether to read a list's draft, which holds the pages of a fetch that has not ended.
enum class DraftUse { ignore, include };

/// Reads the store's lists under this run's options. A list that is older than `max_age` counts as
/// not fetched, and one that stopped at an earlier run's lower `max_pages` counts as unfinished.
class ListCache {
 public:
  ListCache(Tables& tables, const Endpoint& endpoint, const Freshness& freshness, NodeCache& nodes,
            const RecentFailures& recent_failures)
      : tables_(tables),
        endpoint_(endpoint),
        freshness_(freshness),
        nodes_(nodes),
        recent_failures_(recent_failures) {}

  /// A list that has failed comes with the pages of its draft, whatever `drafts` says.
  CachedList find(Query query, DraftUse drafts = DraftUse::ignore);
  /// Whether nothing is known of either of the node's lists. This is quicker than calling `find`.
  bool has_no_list_of(Node node);
  /// Visits every fresh list, oldest first. A list is fresh if `max_age` allows its use. Drafts are
  /// left out.
  void for_each(const std::function<void(Query, CachedList&)>& visit);

  /// Makes `find` ignore the version of a list that has this date, while the object lives.
  class Expiry {
   public:
    Expiry(ListCache& lists, Query query, Date date) : lists_(lists) {
      lists.expired_.emplace(query, date);
    }
    ~Expiry() { lists_.expired_.reset(); }
    Expiry(const Expiry&) = delete;
    Expiry& operator=(const Expiry&) = delete;

   private:
    ListCache& lists_;
  };

 private:
  bool is_usable(const StoredList& list) const;
  CachedList as_cached(StoredList& list);
  bool needs_reading_again(const StoredList& list);
  void add_draft(Query query, CachedList& cached);

  Tables& tables_;
  const Endpoint& endpoint_;
  const Freshness& freshness_;
  NodeCache& nodes_;
  const RecentFailures& recent_failures_;
  std::optional<std::pair<Query, Date>> expired_;
};

}  // namespace wormpath
