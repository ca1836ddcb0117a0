#pragma once

#include <cstddef>
#include <list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "oracle/fetching/list_fetcher.hpp"
#include "oracle/jobs/spend_counter.hpp"

namespace wormpath {

/// Fills one request (a "batch") with pages of as many nodes' lists as it can carry, and stores
/// each page through ListWriter. A list that cannot go in a batch is passed to ListFetcher. The
/// arguments of a task must outlive it.
class BatchFetcher {
 public:
  /// The lists from which a batch is filled, most urgent first.
  struct Candidates {
    std::vector<NeededList> lists;
    /// How many of the lists are needed now. The rest are prefetched if a batch has room for them,
    /// and never cause a request.
    std::size_t needed = 0;

    std::span<const NeededList> needed_lists() const { return std::span(lists).first(needed); }
  };
  /// What to do if other jobs or processes are fetching all of the needed lists.
  enum class IfAllLocked { wait_for_first, give_up };

  BatchFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
               SpendCounter& counter, ListWriter& writer, ListFetcher& fetcher);

  /// Sends one batch, built around the first needed list that nobody else is fetching.
  Task<Done> fetch(const Candidates& candidates, IfAllLocked if_all_locked,
                   RequestTracker& tracker);
  /// Stores one list's part of the reply to a batch. A part is not stored unless it clearly is that
  /// list's next page.
  Task<Done> store_part(LockedList& list, const Reply& reply, RequestTracker& tracker);

 private:
  using Batch = std::list<LockedList>;

  /// Locks the list that the batch is built around, and adds it. Returns null if none is free.
  const NeededList* add_first_list(const Candidates& candidates, Batch& batch);
  void add_other_lists(const Candidates& candidates, Batch& batch);
  void add_lists_of_cursor(const std::string& cursor, Batch& batch);
  /// Returns the most nodes of a batch that can bring the list's next page, or zero if none can.
  std::size_t size_for(const LockedList& list);
  Question question_for(const LockedList& list);

  const EndpointConfig& config_;
  Cache& cache_;
  Dispatcher& dispatcher_;
  BatchSender& sender_;
  SpendCounter& counter_;
  ListWriter& writer_;
  ListFetcher& fetcher_;

  // These members matter only with shared paging, where all the lists of a batch share one page.
  std::optional<Query> last_cut_;      ///< The list of which the latest page held only the start.
  bool needed_were_left_out_ = false;  ///< Prefetched lists filled all of the latest page.
  double usual_length_;                ///< A moving average of the lengths of first pages.
};

}  // namespace wormpath
