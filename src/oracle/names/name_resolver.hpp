#pragma once

#include <string>
#include <vector>

#include "oracle/fetching/fetchers.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "oracle/names/name_fetcher.hpp"
#include "oracle/names/profile_loader.hpp"

namespace wormpath {

/// Implements NodeOracle::resolve for an API with as few requests as it can. Each name is tried
/// first in the cache, then in a request for many names, and last in a request of its own.
class NameResolver {
 public:
  NameResolver(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
               const SpendCounter& counter, Fetchers& fetchers, JobRunner& runner, NameCache& names,
               ProfileLoader& profiles);

  /// A lookup that has only upcoming names makes no request. It supplies the ProbeNames.
  std::vector<Resolved> resolve(const Lookup& lookup);

 private:
  void load_names_of_ids(const Lookup& lookup);
  /// Appends the upcoming handles that are not cached, if they can share a request with others.
  void add_upcoming(const Lookup& lookup, std::vector<std::string>& handles);
  Stop look_up_together(std::vector<std::string> handles, Direction needed,
                        const CallAllowance& allowance);

  const Endpoint& endpoint_;
  Cache& cache_;
  CallbackQueue& callbacks_;
  ProbeNames& probe_names_;
  const SpendCounter& counter_;
  const StepFetcher& steps_;
  JobRunner& runner_;
  NameCache& names_;
  ProfileLoader& profiles_;
  NameFetcher fetcher_;
};

}  // namespace wormpath
