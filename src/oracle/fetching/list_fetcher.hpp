#pragma once

#include <set>

#include "oracle/edges/neighbor_reader.hpp"
#include "oracle/fetching/identity_checker.hpp"
#include "oracle/fetching/list_draft.hpp"

namespace wormpath {

/// The sequences of requests that bring a list into the store. A task's arguments must outlive it.
/// It may be abandoned whenever no request of its is in flight.
class ListFetcher {
 public:
  ListFetcher(const Endpoint& endpoint, Cache& cache, NeighborReader& reader,
              Dispatcher& dispatcher, ApiHealth& health);

  /// Fetches what the reading needs, until its lists have ended or the watchdog ends the run.
  Task<bool> complete(Query query, Bill& bill);
  /// Reads one of the API's lists until it has so many pages, or has ended.
  Task<bool> read(Query list, std::uint32_t page_limit, Bill& bill);
  /// Keeps the first page of a list that was asked for to some other end, if it is of use.
  Task<bool> adopt(Query query, const Reply& reply, Bill& bill);

  // For BatchFetcher, which brings the pages itself.
  using Kind = Reply::Kind;
  static constexpr std::uint32_t no_limit = std::numeric_limits<std::uint32_t>::max();

  /// One list on its way into the store.
  struct Work {
    LockFile::Lock lock;
    ListDraft draft;
    Kind outcome = Kind::good;  ///< `good` once its pages have ended; otherwise what stopped them.
    Date date;                  ///< Of that reply.
    bool stored = false;        ///< As a redirect, or as merged.
    bool dead_end = false;      ///< Its next page cannot be asked for.
    std::uint32_t page_limit = no_limit;
    bool paused = false;  ///< At that limit.
  };

  /// Returns true if the first page, asked for by id, turned out to be that of another node.
  Task<bool> follow_subject(Work& work, const Reply& reply, Bill& bill);
  void add_page(ListDraft& draft, const Reply& reply, const std::string& asked_as);
  /// Stores the list, or what became of it.
  Task<bool> conclude(Work& work, Bill& bill);

 private:
  Task<bool> fetch_list(Query query, std::uint32_t page_limit, Bill& bill);
  Task<bool> fetch_pages(Work& work, Bill& bill);
  Task<bool> read_on(Work& work, Question& question, Bill& bill);
  Task<bool> recheck(Work& work, Question& question, Bill& bill);
  Task<bool> prove_owner(std::span<Work> works, Bill& bill);
  bool has_expired(const ListDraft& draft, const Reply& reply, bool inherited) const;
  bool wants_other_list(const Work& work) const;
  void record_absence(const Work& work);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  NeighborReader& reader_;
  Dispatcher& dispatcher_;
  ApiHealth& health_;
  IdentityChecker identity_;
  std::set<std::uint64_t> live_cursors_;  ///< Drafts whose last page is of this run.
  std::map<Node, int> mistaken_;          ///< How often its pages proved to be of another name.
  bool by_name_only_ = false;             ///< The server lacks the lists by id.
  std::optional<std::uint32_t> refused_after_;  ///< It has refused to go past so many pages.
};

}  // namespace wormpath
