#include "session/activity_tracker.hpp"

#include <algorithm>

#include "session/spend_arithmetic.hpp"

namespace wormpath {

template <class Change>
void ActivityTracker::publish(const Change& change) {
  const Time now = std::chrono::steady_clock::now();
  {
    const std::lock_guard lock(mutex_);
    change(now);
    activity_.seconds_left = estimate_seconds_left(now);
  }
  if (listener_) listener_(activity_);
  notify_call_listener();
}

void ActivityTracker::listen_to_call(std::function<void(const Activity&)> listener) {
  call_listener_ = std::move(listener);
  spent_before_call_ = activity_.spend;
  notify_call_listener();
}

void ActivityTracker::notify_call_listener() const {
  if (!call_listener_) return;
  Activity of_call = activity_;
  of_call.spend = spend_between(spent_before_call_, activity_.spend);
  call_listener_(of_call);
}

Activity ActivityTracker::current() const {
  const std::lock_guard lock(mutex_);
  return activity_;
}

void ActivityTracker::reset() {
  const std::lock_guard lock(mutex_);
  activity_ = {.spend = activity_.spend};
}

void ActivityTracker::settle(const Spend& spend) {
  call_listener_ = nullptr;
  is_in_study_ = false;
  const std::lock_guard lock(mutex_);
  activity_.spend = spend;
  activity_.quota_wait = {};
}

void ActivityTracker::set_progress(const Progress& progress, Work work, Time now) {
  const Checkpoint here{now, progress.done, activity_.spend.requests};
  if (progress.stage != activity_.stage || progress.done < activity_.done) {
    activity_.stage = progress.stage;
    baseline_ = next_baseline_ = here;
  } else if (progress.done >= 2 * next_baseline_.done + 8) {
    baseline_ = std::exchange(next_baseline_, here);
  }
  activity_.done = progress.done;
  activity_.total = progress.total;
  activity_.is_maintenance = work == Work::maintenance;
  activity_.quota_wait = {};
}

void ActivityTracker::report_study(std::uint64_t pairs, std::uint64_t expected,
                                   std::optional<Estimate> estimate) {
  is_in_study_ = true;
  publish([&](Time now) {
    set_progress({"pairs", pairs, expected}, Work::requested, now);
    activity_.estimate = estimate;
  });
}

void ActivityTracker::report_progress(const Progress& progress, Work work) {
  publish([&](Time now) {
    if (!is_in_study_ || progress.stage != "pairs") set_progress(progress, work, now);
  });
  // Maintenance interrupts other work, which should not go on under its name.
  if (work == Work::maintenance && progress.done == progress.total) reset();
}

void ActivityTracker::report_spend(const Spend& spend, std::chrono::milliseconds quota_wait) {
  publish([&](Time) {
    activity_.spend = spend;
    activity_.quota_wait = quota_wait;
  });
}

void ActivityTracker::report_search(std::vector<Person> best_path, std::uint32_t lower_bound) {
  publish([&](Time) {
    activity_.best_path = std::move(best_path);
    activity_.lower_bound = lower_bound;
  });
}

// The estimate is the longer of what the pace so far and the rate limits allow, because a quota
// that starts full makes the first minutes faster than the rest.
std::optional<double> ActivityTracker::estimate_seconds_left(Time now) const {
  if (activity_.done <= baseline_.done || activity_.done >= activity_.total) return std::nullopt;
  const double ratio = static_cast<double>(activity_.total - activity_.done) /
                       static_cast<double>(activity_.done - baseline_.done);
  const double by_pace = ratio * std::chrono::duration<double>(now - baseline_.time).count();
  if (!quota_) return by_pace;
  return std::max(by_pace,
                  quota_(ratio * static_cast<double>(activity_.spend.requests - baseline_.requests),
                         std::chrono::duration<double>(activity_.quota_wait).count()));
}

}  // namespace wormpath
