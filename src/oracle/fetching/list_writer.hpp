#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>

#include "oracle/fetching/identity_checker.hpp"
#include "oracle/fetching/list_draft.hpp"

namespace wormpath {

/// A list that a job is fetching. No other job or process fetches it while this object lives.
struct LockedList {
  LockFile::Lock lock;
  ListDraft draft;
  /// Stays `good` unless something keeps the pages from being read to their end.
  Reply::Kind outcome = Reply::Kind::good;
  Date date;                    ///< The date of the latest reply.
  bool already_stored = false;  ///< The node turned out to be a redirect or an alias.
  bool paging_error = false;    ///< More pages exist, but there is no way to ask for them.
  bool paused = false;          ///< The caller has all the pages that it wanted for now.
};

/// Writes the pages of lists to the store, and decides in which state a finished list is stored.
/// ListFetcher, BatchFetcher and NameFetcher obtain pages in different ways, and all store them
/// through this class. The arguments of a task must outlive it.
class ListWriter {
 public:
  /// Says whose list a first page turned out to be.
  enum class Owner { as_asked, other_node };

  ListWriter(const Endpoint& endpoint, Cache& cache, ApiHealth& health, IdentityChecker& identity)
      : endpoint_(endpoint),
        config_(endpoint.config()),
        cache_(cache),
        health_(health),
        identity_(identity) {}

  /// Returns nothing if the list has ended, or if another job or process is fetching it.
  std::optional<LockedList> try_lock(Query query);
  /// Examines the first page of a list that was asked for by id. If the node redirects to another
  /// or has been merged into it, this stores that, and keeps the page for the other node.
  Task<Owner> check_owner(LockedList& list, const Reply& reply, RequestTracker& tracker);
  /// Adds a page to the draft. `asked_as` is the name in the request, if that name could belong to
  /// another node by now. Throws Error if the reply points to a next page in a way that the
  /// configuration does not describe.
  void add_page(ListDraft& draft, const Reply& reply, const std::string& asked_as = "");
  /// Stores the list, or the reason why there is none. A list that is only paused stays a draft.
  /// This may take a request, to refresh the counts that the list is compared with.
  Task<Done> finish(LockedList& list, RequestTracker& tracker);
  /// Keeps a list's first page that came with a request made for another purpose, unless the list
  /// has been begun already.
  Task<Done> keep_first_page(Query query, const Reply& reply, RequestTracker& tracker);

  /// Whether the draft's latest page came in an earlier run, so that its cursor may have expired.
  bool is_resumed(const ListDraft& draft) const {
    return draft.started() && !live_cursors_.contains(lock_key(draft.query()));
  }

 private:
  void record_absence(const LockedList& list);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  ApiHealth& health_;
  IdentityChecker& identity_;
  std::set<std::uint64_t> live_cursors_;  ///< The drafts whose latest page came in this run.
};

}  // namespace wormpath
