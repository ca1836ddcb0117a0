#pragma once

#include <chrono>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "base/fork.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// Keeps the Activity of a session up to date, and estimates the time that its stage has left.
/// `current` may be called on any thread. The other members are for the thread whose call is
/// running.
class ActivityTracker {
 public:
  enum class Work : std::uint8_t { requested, maintenance };
  /// Returns the least seconds for that many further requests, given the wait that lies ahead.
  using QuotaTime = std::function<double(double requests, double wait_seconds)>;

  explicit ActivityTracker(std::function<void(const Activity&)> listener)
      : listener_(std::move(listener)) {}

  Activity current() const;

  /// Sets the function by which the estimate of the time left allows for rate limits.
  void set_quota(QuotaTime quota) { quota_ = std::move(quota); }
  /// Calls `listener` as well until the next `settle`, with the spend counted from now on.
  void listen_to_call(std::function<void(const Activity&)> listener);
  /// Forgets the stage and the search, and keeps the spend. The listener is not called.
  void reset();
  /// Ends a call. It updates the spend without calling a listener, which could throw.
  void settle(const Spend& spend);

  void report_progress(const Progress& progress, Work work = Work::requested);
  /// Reports the pairs of a whole study. For the rest of the call, the progress of the batches that
  /// the study is made of is not shown.
  void report_study(std::uint64_t pairs, std::uint64_t expected, std::optional<Estimate> estimate);
  void report_spend(const Spend& spend, std::chrono::milliseconds quota_wait);
  void report_search(std::vector<Person> best_path, std::uint32_t lower_bound);

 private:
  using Time = std::chrono::steady_clock::time_point;

  /// How far the stage had come at some moment.
  struct Checkpoint {
    Time time;
    std::uint64_t done = 0;
    std::uint64_t requests = 0;
  };

  /// Applies a change under the lock, and then calls the listener without it.
  template <class Change>
  void publish(const Change& change);
  void set_progress(const Progress& progress, Work work, Time now);
  void notify_call_listener() const;
  std::optional<double> estimate_seconds_left(Time now) const;

  std::function<void(const Activity&)> listener_;
  std::function<void(const Activity&)> call_listener_;
  Spend spent_before_call_;
  QuotaTime quota_;
  bool is_in_study_ = false;
  /// The pace is measured from here. The first items of a stage cost the most, so this point moves
  /// up to `next_baseline_` each time that the work done has doubled.
  Checkpoint baseline_;
  Checkpoint next_baseline_;
  mutable ForkSafeMutex mutex_;  ///< Guards writes to `activity_`, and reads on other threads.
  Activity activity_;
};

}  // namespace wormpath
