#include "oracle/scheduling/pipeline_scheduler.hpp"

#include <utility>

namespace wormpath {

PipelineScheduler::PipelineScheduler(const EndpointConfig& config, Cache& cache,
                                     SpendCounter& counter, StepFetcher& fetcher, JobRunner& runner,
                                     ListDelivery& delivery)
    : connections_(config.limits.concurrency),
      cache_(cache),
      counter_(counter),
      fetcher_(fetcher),
      runner_(runner),
      delivery_(delivery) {}

Undelivered PipelineScheduler::fetch(const Demand& demand, const ListDelivery::Receiver& receiver) {
  JobPool& jobs = runner_.jobs();
  std::vector<Query> queue;
  for (const Snapshot snapshot(cache_.tables.store.database()); const Query query : demand.wanted) {
    if (JobPool::Job* prefetching = jobs.find(lock_key(query))) {
      prefetching->tracker.urgent = true;
    } else if (delivery_.deliver_if_ended(query, receiver) == ListDelivery::Result::unfinished) {
      queue.push_back(query);
    }
  }
  if (queue.empty() && jobs.count_needed() == 0) return {};

  auto next = queue.begin();
  std::span<const Query> upcoming = demand.upcoming;
  ended_.clear();
  Undelivered left;
  const auto deliver_ended = [&] {
    for (const Query query : std::exchange(ended_, {})) {
      if (delivery_.deliver_if_ended(query, receiver) == ListDelivery::Result::unfinished)
        left.queries.push_back(query);
    }
  };
  left.stop = runner_.run_until_finished(demand.allowance, [&] {
    deliver_ended();
    while (next != queue.end() && jobs.count_needed() < connections_)
      start_job(*next++, JobPool::Priority::needed);
    if (jobs.count_needed() == 0) return JobRunner::Work::finished;
    start_prefetching(upcoming);
    return JobRunner::Work::pending;
  });
  if (demand.upcoming.empty()) runner_.drain();
  deliver_ended();
  left.queries.insert(left.queries.end(), next, queue.end());
  return left;
}

void PipelineScheduler::start_job(Query query, JobPool::Priority priority) {
  runner_.jobs().start(
      lock_key(query), [&](RequestTracker& tracker) { return fetcher_.complete(query, tracker); },
      [this, query](const JobPool::Job& job) {
        if (job.tracker.requests > 0) counter_.note_query(query);
        counter_.add_cost(query, job.tracker.requests);
        if (job.tracker.urgent) ended_.push_back(query);
      },
      priority);
}

void PipelineScheduler::start_prefetching(std::span<const Query>& upcoming) {
  // A prefetched list may never be needed, so nothing is prefetched on a nearly spent budget.
  constexpr std::uint64_t requests_reserved_per_connection = 64;
  if (counter_.budget_left() < connections_ * requests_reserved_per_connection) return;
  JobPool& jobs = runner_.jobs();
  for (; !upcoming.empty() && jobs.size() < connections_; upcoming = upcoming.subspan(1)) {
    const Query query = upcoming.front();
    const bool was_started = jobs.find(lock_key(query)) != nullptr || counter_.has_cost(query);
    if (!was_started) start_job(query, JobPool::Priority::prefetch);
  }
}

}  // namespace wormpath
