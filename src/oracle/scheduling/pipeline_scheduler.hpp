#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "oracle/fetching/step_fetcher.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "oracle/scheduling/list_delivery.hpp"
#include "oracle/scheduling/undelivered.hpp"

namespace wormpath {

/// Fetches each query with a job of its own, and starts the next job as soon as a connection is
/// free. Spare connections prefetch the upcoming queries, and those jobs stay in the pool from one
/// call to the next.
class PipelineScheduler {
 public:
  PipelineScheduler(const EndpointConfig& config, Cache& cache, SpendCounter& counter,
                    StepFetcher& fetcher, JobRunner& runner, ListDelivery& delivery);
  /// Ends the prefetching jobs, since they refer to this object.
  ~PipelineScheduler() { runner_.shut_down(); }
  PipelineScheduler(const PipelineScheduler&) = delete;
  PipelineScheduler& operator=(const PipelineScheduler&) = delete;

  /// Delivers each wanted query as soon as its lists have ended.
  Undelivered fetch(const Demand& demand, const ListDelivery::Receiver& receiver);

 private:
  void start_job(Query query, JobPool::Priority priority);
  /// Starts jobs on the spare connections, and removes the queries that it has dealt with.
  void start_prefetching(std::span<const Query>& upcoming);

  std::size_t connections_;
  Cache& cache_;
  SpendCounter& counter_;
  StepFetcher& fetcher_;
  JobRunner& runner_;
  ListDelivery& delivery_;
  std::vector<Query> ended_;  ///< Wanted queries whose jobs have ended, and that await delivery.
};

}  // namespace wormpath
