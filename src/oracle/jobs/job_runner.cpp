#include "oracle/jobs/job_runner.hpp"

#include "text/printable.hpp"

namespace wormpath {

JobRunner::JobRunner(const ApiOptions& options, Cache& cache, Dispatcher& dispatcher,
                     const ApiHealth& health, CallbackQueue& callbacks,
                     std::function<Spend()> spend)
    : options_(options),
      cache_(cache),
      dispatcher_(dispatcher),
      health_(health),
      callbacks_(callbacks),
      spend_(std::move(spend)),
      jobs_(dispatcher, cache.recent_failures) {}

JobRunner::~JobRunner() {
  try {
    jobs_.drain([] { return true; });
  } catch (const std::exception&) {
    // The store has failed; what was in flight will be fetched again.
    jobs_.discard();
  }
}

Stop JobRunner::pump(std::uint64_t allowance, const std::function<bool()>& refill) {
  const std::uint64_t spent = dispatcher_.totals().requests;
  const std::uint64_t ceiling = spent + std::min(allowance, options_.budget - spent);
  try {
    Stop stop = options_.offline ? Stop::offline : health_.stop();
    for (bool first = true; stop == Stop::none; first = false) {
      const bool more = (!first && !jobs_.any_ended()) || reap_and(refill, ceiling);
      callbacks_.send();
      if (!more) return Stop::none;
      const bool moved =
          health_.stop() != Stop::none || (!interrupted() && dispatcher_.step(ceiling));
      stop = moved ? health_.stop() : interrupted() ? Stop::interrupted : Stop::budget;
      show_activity();
    }
    drain();
    return stop;
  } catch (...) {
    jobs_.discard();  // They refer to the callers' variables.
    throw;
  }
}

// One transaction for all the small reads, each of which would lock and unlock the file, and for
// entering the next requests. Those wait if there is something to tell first, which can take long.
bool JobRunner::reap_and(const std::function<bool()>& refill, std::uint64_t ceiling) {
  const bool is_ending = interrupted();
  Transaction transaction(cache_.tables.store.database());
  bool more = true;
  do {
    jobs_.reap();
    more = refill();
  } while (more && jobs_.any_ended() && health_.stop() == Stop::none);
  if (more && !is_ending && health_.stop() == Stop::none && callbacks_.empty())
    dispatcher_.book_ready(ceiling);
  transaction.commit();
  dispatcher_.send_booked();
  return more;
}

void JobRunner::show_activity() {
  constexpr Duration longer_than_an_hourly_quota = std::chrono::minutes(65);
  const Duration wait = dispatcher_.quota_wait();
  if (wait > longer_than_an_hourly_quota && !std::exchange(told_of_wait_, true)) {
    callbacks_.notice(
        "Waiting " + readable_time(std::chrono::duration<double>(wait).count()) +
        " for quota. If the server asked for that by mistake, run again with --clear-wait.");
  }
  callbacks_.send();
  if (options_.on_activity)
    options_.on_activity(spend_(), std::chrono::ceil<std::chrono::milliseconds>(wait));
}

void JobRunner::drain() {
  jobs_.drain([this] { return interrupted() || health_.stop() != Stop::none; });
  callbacks_.send();
}

Stop JobRunner::run_all(std::size_t count, std::size_t at_once, std::uint64_t allowance,
                        const std::function<void(std::size_t)>& start) {
  drain();
  std::size_t next = 0;
  return pump(allowance, [&] {
    while (next < count && jobs_.size() < at_once) start(next++);
    return jobs_.size() > 0;
  });
}

Stop JobRunner::run(const std::function<Task<bool>(Bill&)>& make_task) {
  return run_all(1, 1, unlimited, [&](std::size_t) { jobs_.start(0, true, make_task, {}); });
}

}  // namespace wormpath
