#pragma once

#include <algorithm>
#include <functional>
#include <list>
#include <optional>

#include "http/dispatcher.hpp"
#include "http/task.hpp"
#include "oracle/cache/recent_failures.hpp"

namespace wormpath {

/// The tasks that are under way on one dispatcher.
class JobPool {
 public:
  struct Job {
    std::uint64_t key;  ///< Of the list or name that it works on; zero if of none.
    Bill bill;
    /// Runs once, when the task has ended or is abandoned.
    std::function<void(const Job&)> on_end;
    std::optional<Task<bool>> task;
  };

  JobPool(Dispatcher& dispatcher, RecentFailures& recent_failures)
      : dispatcher_(dispatcher), recent_failures_(recent_failures) {}

  void start(std::uint64_t key, bool urgent, const std::function<Task<bool>(Bill&)>& make_task,
             std::function<void(const Job&)> on_end) {
    Job& job = jobs_.emplace_back(Job{
        key, {.urgent = urgent, .failures = recent_failures_.of(key).failures}, std::move(on_end)});
    job.task.emplace(make_task(job.bill));
    job.task->start();
  }

  bool any_ended() const {
    return std::ranges::any_of(jobs_, [](const Job& job) { return job.task->done(); });
  }

  /// Removes the jobs that have ended. Rethrows their errors.
  void reap() {
    for (auto next = jobs_.begin(); next != jobs_.end();) {
      const auto job = next++;
      if (!job->task->done()) continue;
      std::list<Job> ended;
      ended.splice(ended.end(), jobs_, job);
      job->task->result();
      end(*job);
    }
  }

  /// Lets the replies in flight arrive and be stored, then abandons every job.
  void drain(const std::function<bool()>& hurry) {
    dispatcher_.drain(hurry);
    reap();
    for (const Job& job : std::exchange(jobs_, {})) end(job);
  }

  /// After an error: abandons every job without a word to those who started them.
  void discard() { jobs_.clear(); }

  Job* find(std::uint64_t key) {
    const auto job = std::ranges::find(jobs_, key, &Job::key);
    return job == jobs_.end() ? nullptr : &*job;
  }
  std::size_t size() const { return jobs_.size(); }
  std::size_t urgent() const {
    return static_cast<std::size_t>(
        std::ranges::count_if(jobs_, [](const Job& job) { return job.bill.urgent; }));
  }

 private:
  void end(const Job& job) {
    if (job.key != 0) recent_failures_.note_failures(job.key, job.bill.failures);
    if (job.on_end) job.on_end(job);
  }

  Dispatcher& dispatcher_;
  RecentFailures& recent_failures_;
  std::list<Job> jobs_;
};

}  // namespace wormpath
