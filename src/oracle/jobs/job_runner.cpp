#include "oracle/jobs/job_runner.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "wormpath/text.hpp"

namespace wormpath {

JobRunner::JobRunner(const ApiOptions& options, Cache& cache, RequestStack& requests,
                     const SpendCounter& counter)
    : options_(options),
      cache_(cache),
      dispatcher_(requests.dispatcher),
      health_(requests.health),
      callbacks_(requests.callbacks),
      counter_(counter),
      jobs_(requests.dispatcher, cache.recent_failures) {}

Stop JobRunner::run_until_finished(std::uint64_t allowance, const std::function<Work()>& refill) {
  const std::uint64_t spent = counter_.requests();
  const std::uint64_t ceiling =
      spent + std::min({allowance, counter_.budget_left(), unlimited - spent});
  try {
    Stop stop = options_.offline ? Stop::offline : health_.stop();
    for (bool first = true; stop == Stop::none; first = false) {
      const Work work =
          first || jobs_.any_ended() ? replace_ended_jobs(refill, ceiling) : Work::pending;
      callbacks_.flush();
      if (work == Work::finished) return Stop::none;
      const bool moved =
          health_.has_stopped() || (!interrupted() && dispatcher_.try_advance(ceiling));
      stop = moved ? health_.stop() : interrupted() ? Stop::interrupted : Stop::budget;
      show_activity();
    }
    drain();
    return stop;
  } catch (...) {
    jobs_.discard();  // The jobs refer to local variables of the callers that are being unwound.
    throw;
  }
}

Stop JobRunner::run_all(std::size_t count, std::size_t at_once, std::uint64_t allowance,
                        const std::function<void(std::size_t)>& start) {
  drain();
  std::size_t next = 0;
  return run_until_finished(allowance, [&] {
    while (next < count && jobs_.size() < at_once) start(next++);
    return jobs_.size() > 0 ? Work::pending : Work::finished;
  });
}

Stop JobRunner::run_one(const JobPool::MakeTask& make_task, std::uint64_t key,
                        std::uint64_t allowance) {
  return run_all(1, 1, allowance, [&](std::size_t) { jobs_.start(key, make_task); });
}

void JobRunner::drain() {
  jobs_.drain([this] { return interrupted() || health_.has_stopped(); });
  callbacks_.flush();
}

void JobRunner::shut_down() noexcept {
  try {
    jobs_.drain([] { return true; });
  } catch (const std::exception&) {
    // The store has failed. What was in flight will be fetched again by a later run.
    jobs_.discard();
  }
}

// One transaction covers all the small reads of starting jobs, each of which would otherwise lock
// and unlock the file. It also enters the next requests in the ledger, unless a callback is queued:
// the callback must run first, and may take long.
JobRunner::Work JobRunner::replace_ended_jobs(const std::function<Work()>& refill,
                                              std::uint64_t ceiling) {
  const bool was_interrupted = interrupted();
  Transaction transaction(cache_.tables.store.database());
  Work work = Work::pending;
  do {
    jobs_.remove_ended();
    work = refill();
  } while (work == Work::pending && jobs_.any_ended() && !health_.has_stopped());
  if (work == Work::pending && !was_interrupted && !health_.has_stopped() && callbacks_.empty())
    dispatcher_.reserve_ready(ceiling);
  transaction.commit();
  dispatcher_.send_reserved();
  return work;
}

void JobRunner::show_activity() {
  constexpr Duration longer_than_an_hourly_quota = std::chrono::minutes(65);
  const Duration wait = dispatcher_.quota_wait();
  if (wait > longer_than_an_hourly_quota && !std::exchange(has_announced_wait_, true)) {
    callbacks_.notice(
        "Waiting " + readable_time(std::chrono::duration<double>(wait).count()) +
        " for quota. If the server asked for that by mistake, run again with --clear-wait.");
  }
  callbacks_.flush();
  if (options_.on_activity)
    options_.on_activity(counter_.spend(), std::chrono::ceil<std::chrono::milliseconds>(wait));
}

}  // namespace wormpath
