#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <span>
#include <vector>

#include "oracle/fetching/list_fetcher.hpp"
#include "oracle/requests/batch_sender.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Fills a request with as many lists as it can carry, and stores each one's page as ListFetcher
/// would. A task's arguments must outlive it.
class BatchFetcher {
 public:
  /// Most urgent first. Those after the first `needed` only ride along, and never cause a request.
  struct Order {
    std::vector<ListNeed> lists;
    std::size_t needed = 0;
  };

  /// `on_asked` is told of each list that takes part in a request.
  BatchFetcher(const Endpoint& endpoint, Cache& cache, Dispatcher& dispatcher, BatchSender& sender,
               ListFetcher& fetcher, std::function<void(Query)> on_asked);

  /// One request for the first needed list that nobody else is fetching; by itself, if no batch
  /// can bring it. If all are taken, it waits for one with `may_wait`, and else does nothing.
  Task<bool> read(const Order& order, bool may_wait, Bill& bill);
  /// A test of several nodes against several. Adds what it has stored to `learned`.
  Task<bool> test(const Step& step, Bill& bill, std::vector<LinkFact>& learned);

 private:
  using Work = ListFetcher::Work;
  using Works = std::list<Work>;

  std::optional<Work> open(Query list);
  const ListNeed* choose_leader(const Order& order, Works& works);
  /// The most nodes of a batch that can bring the list's next page; zero if none can.
  std::size_t size_for(const Work& work);
  void add_other_lists(const Order& order, Works& works);
  void add_rest_of_set(const std::string& cursor, Works& works);
  Question question_for(const Work& work);
  Task<bool> take_page(Work& work, const Reply& reply, Bill& bill);

  const EndpointConfig& config_;
  Cache& cache_;
  const Endpoint& endpoint_;
  Dispatcher& dispatcher_;
  BatchSender& sender_;
  ListFetcher& fetcher_;
  std::function<void(Query)> on_asked_;
  // With shared paging:
  std::optional<Query> last_cut_;  ///< The list that the latest page only began.
  bool starved_ = false;           ///< The latest page went to riders alone.
  double usual_length_;            ///< A moving average.
};

}  // namespace wormpath
