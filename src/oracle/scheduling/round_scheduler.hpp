#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "oracle/fetching/batch_fetcher.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "oracle/scheduling/list_delivery.hpp"
#include "oracle/scheduling/undelivered.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Fetches in rounds, for APIs on which a job does not correspond to a query: either one request
/// serves several queries (batches), or one query needs the lists of other nodes (under
/// `free_redirects`). Each round collects the lists that are still needed, sends a batch on each
/// connection, and waits for all of them.
class RoundScheduler {
 public:
  RoundScheduler(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
                 const BatchSender& sender, SpendCounter& counter, BatchFetcher& fetcher,
                 JobRunner& runner, ListDelivery& delivery);

  /// Returns how many nodes' lists one request can bring at present.
  std::size_t lists_at_once() const { return std::max<std::size_t>(1, sender_.size()); }
  /// Delivers each wanted query after the round in which its lists have ended.
  Undelivered fetch(const Demand& demand, const ListDelivery::Receiver& receiver);
  /// Sends batches for these `read` steps until one of the lists has grown or ended.
  Stop read_next_pages(std::span<const Step> steps, std::uint64_t most_requests);

 private:
  Stop run_round(const BatchFetcher::Candidates& candidates, std::size_t batches,
                 const CallAllowance& allowance);

  std::size_t connections_;
  Cache& cache_;
  NeighborReader& reader_;
  const BatchSender& sender_;
  SpendCounter& counter_;
  BatchFetcher& fetcher_;
  JobRunner& runner_;
  ListDelivery& delivery_;
};

}  // namespace wormpath
