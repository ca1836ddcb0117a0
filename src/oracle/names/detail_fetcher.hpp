#pragma once

#include <unordered_set>

#include "oracle/fetching/profile_fetcher.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "wormpath/results.hpp"

namespace wormpath {

/// Fetches the profile of one node that a user wants to see, with its display name and counts. No
/// failure stops the run, and no wait lasts more than a few seconds.
class DetailFetcher {
 public:
  DetailFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
                ProfileFetcher& profiles, JobRunner& runner)
      : endpoint_(endpoint),
        cache_(cache),
        optional_(requests.optional),
        profiles_(profiles),
        runner_(runner) {}

  /// Returns what is stored about the node, without a request.
  Person describe(Node node);
  /// Makes no request unless `lacks_details` holds. Returns why it could not ask, or Stop::none.
  Stop fetch_if_missing(Node node);

 private:
  Task<Done> look_up(Node node, RequestTracker& tracker);

  const Endpoint& endpoint_;
  Cache& cache_;
  OptionalRequester& optional_;
  ProfileFetcher& profiles_;
  JobRunner& runner_;
  /// The nodes that this run has asked about. A profile that lacked a detail would lack it again.
  std::unordered_set<Node> asked_;
};

}  // namespace wormpath
