#pragma once

#include "oracle/jobs/job_pool.hpp"
#include "oracle/requests/api_health.hpp"

namespace wormpath {

/// A run's event loop: moves its jobs on within the budget, and keeps the caller informed.
class JobRunner {
 public:
  JobRunner(const ApiOptions& options, Cache& cache, Dispatcher& dispatcher,
            const ApiHealth& health, CallbackQueue& callbacks, std::function<Spend()> spend);
  ~JobRunner();
  JobRunner(const JobRunner&) = delete;
  JobRunner& operator=(const JobRunner&) = delete;

  JobPool& jobs() { return jobs_; }
  /// Runs the jobs until `refill`, which may start more, returns false.
  Stop pump(std::uint64_t allowance, const std::function<bool()>& refill);
  /// Runs `count` jobs to their end, as many at once as there are connections. `start` starts one.
  Stop run_all(std::size_t count, std::size_t at_once, std::uint64_t allowance,
               const std::function<void(std::size_t)>& start);
  /// Runs one task to its end.
  Stop run(const std::function<Task<bool>(Bill&)>& make_task);
  /// Lets the replies in flight arrive and be stored, abandons every job, and so holds no lock.
  void drain();

 private:
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  bool reap_and(const std::function<bool()>& refill, std::uint64_t ceiling);
  void show_activity();

  const ApiOptions& options_;
  Cache& cache_;
  Dispatcher& dispatcher_;
  const ApiHealth& health_;
  CallbackQueue& callbacks_;
  std::function<Spend()> spend_;
  JobPool jobs_;
  bool told_of_wait_ = false;
};

}  // namespace wormpath
