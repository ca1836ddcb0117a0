#pragma once

#include <cstdint>

#include "oracle/fetching/list_fetcher.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Decides for ApiFacts whether two lists that disagree do so because the network has changed. It
/// fetches the older list again. If that list is the same both before and after the other one, no
/// single change explains them. Such a result is stored, so that a later run need not ask again.
class ListRechecker {
 public:
  ListRechecker(Cache& cache, const SpendCounter& counter, ListFetcher& fetcher, JobRunner& runner)
      : cache_(cache), counter_(counter), fetcher_(fetcher), runner_(runner) {}

  /// FactSource::recheck describes the arguments.
  Recheck recheck(Query listing, Query lacking, std::uint64_t allowance);

 private:
  Stop read(Query list, const CallAllowance& allowance);

  Cache& cache_;
  const SpendCounter& counter_;
  ListFetcher& fetcher_;
  JobRunner& runner_;
};

}  // namespace wormpath
