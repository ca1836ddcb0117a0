#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <utility>

#include "http/dispatcher.hpp"
#include "oracle/cache/recent_failures.hpp"
#include "oracle/requests/done.hpp"

namespace wormpath {

/// Owns the jobs that are under way. A job is one coroutine that makes a sequence of requests, such
/// as those for all the pages of a list. JobRunner drives the pool.
class JobPool {
 public:
  /// The key of a job that works on no particular list or name.
  static constexpr std::uint64_t no_key = 0;

  /// A job that is needed now gets a free connection before one that only prefetches.
  enum class Priority { needed, prefetch };

  struct Job;
  using MakeTask = std::function<Task<Done>(RequestTracker&)>;
  using OnEnd = std::function<void(const Job&)>;

  struct Job {
    std::uint64_t key;  ///< The lock key under which its failed attempts are remembered.
    RequestTracker tracker;
    OnEnd on_end;  ///< Runs once, when the task has ended or is abandoned. It may be empty.
    std::optional<Task<Done>> task;
  };

  JobPool(Dispatcher& dispatcher, RecentFailures& recent_failures)
      : dispatcher_(dispatcher), recent_failures_(recent_failures) {}

  /// Makes the task and runs it until it first has to wait.
  void start(std::uint64_t key, const MakeTask& make_task, OnEnd on_end = {},
             Priority priority = Priority::needed) {
    Job& job = jobs_.emplace_back(
        Job{key,
            {.urgent = priority == Priority::needed, .failures = recent_failures_.of(key).failures},
            std::move(on_end)});
    job.task.emplace(make_task(job.tracker));
    job.task->start();
  }

  bool any_ended() const {
    return std::ranges::any_of(jobs_, [](const Job& job) { return job.task->done(); });
  }

  /// Removes the jobs that have ended, and rethrows what any of them threw.
  void remove_ended() {
    for (auto next = jobs_.begin(); next != jobs_.end();) {
      const auto job = next++;
      if (!job->task->done()) continue;
      std::list<Job> ended;
      ended.splice(ended.end(), jobs_, job);
      job->task->result();
      end(*job);
    }
  }

  /// Lets the replies in flight arrive and be stored, and then abandons every job. Once `hurry`
  /// returns true, it waits only briefly for those replies.
  void drain(const std::function<bool()>& hurry) {
    dispatcher_.drain(hurry);
    remove_ended();
    for (const Job& job : std::exchange(jobs_, {})) end(job);
  }

  /// Abandons every job without calling its `on_end`. This is for use after an exception.
  void discard() { jobs_.clear(); }

  /// Returns null if no job has the key.
  Job* find(std::uint64_t key) {
    const auto job = std::ranges::find(jobs_, key, &Job::key);
    return job == jobs_.end() ? nullptr : &*job;
  }
  std::size_t size() const { return jobs_.size(); }
  /// Counts the jobs that do not merely prefetch.
  std::size_t count_needed() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(jobs_, [](const Job& job) { return job.tracker.urgent; }));
  }

 private:
  void end(const Job& job) {
    if (job.key != no_key) recent_failures_.note_failures(job.key, job.tracker.failures);
    if (job.on_end) job.on_end(job);
  }

  Dispatcher& dispatcher_;
  RecentFailures& recent_failures_;
  std::list<Job> jobs_;
};

}  // namespace wormpath
