#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "oracle/jobs/job_pool.hpp"
#include "oracle/jobs/spend_counter.hpp"
#include "oracle/requests/request_stack.hpp"

namespace wormpath {

/// The event loop of a run. It advances the jobs on the caller's thread, keeps them within the
/// budget, and calls the application's callbacks between turns of the loop. To "drain" the pool is
/// to let the replies in flight arrive, and then abandon every job.
///
/// Each of the `run` functions makes at most `allowance` requests, and returns why it stopped
/// early, or Stop::none. One that stops early leaves no job behind.
class JobRunner {
 public:
  /// Says whether the caller of `run_until_finished` is still waiting for a job.
  enum class Work { pending, finished };

  JobRunner(const ApiOptions& options, Cache& cache, RequestStack& requests,
            const SpendCounter& counter);
  JobRunner(const JobRunner&) = delete;
  JobRunner& operator=(const JobRunner&) = delete;

  JobPool& jobs() { return jobs_; }

  /// Runs jobs until `refill` returns `finished`. That function is called at the start and whenever
  /// a job has ended, and may start more jobs. Any that are left then stay in the pool.
  Stop run_until_finished(std::uint64_t allowance, const std::function<Work()>& refill);
  /// Drains the pool, and then runs `count` jobs to their end, at most `at_once` at a time. `start`
  /// is called with each index in turn, and starts that job in `jobs()`.
  Stop run_all(std::size_t count, std::size_t at_once, std::uint64_t allowance,
               const std::function<void(std::size_t)>& start);
  /// Drains the pool, and then runs one job to its end.
  Stop run_one(const JobPool::MakeTask& make_task, std::uint64_t key = JobPool::no_key,
               std::uint64_t allowance = unlimited);

  /// Lets the replies in flight arrive and be stored, and abandons every job. No list or name is
  /// locked afterwards.
  void drain();
  /// Drains the pool in a hurry, for a destructor. It calls none of the application's callbacks.
  void shut_down() noexcept;

 private:
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  Work replace_ended_jobs(const std::function<Work()>& refill, std::uint64_t ceiling);
  void show_activity();

  const ApiOptions& options_;
  Cache& cache_;
  Dispatcher& dispatcher_;
  const ApiHealth& health_;
  CallbackQueue& callbacks_;
  const SpendCounter& counter_;
  JobPool jobs_;
  bool has_announced_wait_ = false;
};

}  // namespace wormpath
