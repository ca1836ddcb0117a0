#pragma once

#include <vector>

#include "oracle/fetching/batch_link_tester.hpp"
#include "oracle/fetching/link_tester.hpp"
#include "oracle/fetching/list_fetcher.hpp"
#include "oracle/fetching/profile_fetcher.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Carries out single steps (a few pages, some counts, or a test of links) by passing each to the
/// class that makes that kind of request. The arguments of a task must outlive it.
class StepFetcher {
 public:
  StepFetcher(const EndpointConfig& config, Cache& cache, NeighborReader& reader,
              RequestStack& requests, ListFetcher& lists, ProfileFetcher& profiles,
              LinkTester& links, BatchLinkTester& batch_links);

  /// Returns the steps that the configuration describes, less those that the server lacks.
  StepCapabilities capabilities() const;
  /// Returns the node's stored counts if they are fresh. Makes no request.
  Counts counts(Node node);
  /// Whether the step is a test that `take` would not send. Makes no request.
  bool is_futile_test(const Step& step) {
    return step.kind == Step::Kind::test && !config_.link_test.url.empty() &&
           links_.is_futile(step);
  }

  /// Carries out the step, and appends the results of a test to `learned`. A `read` goes on until
  /// the list has `pages_known + pages_wanted` pages.
  Task<Done> take(const Step& step, RequestTracker& tracker, std::vector<LinkFact>& learned);
  /// Fetches all that a query from routing needs. Where tests can stand in for the node's in-list,
  /// it first carries out the steps that FollowBackPlanner chooses.
  Task<Done> complete(Query query, RequestTracker& tracker);

 private:
  Task<Done> check_follow_backs(Node node, RequestTracker& tracker);

  const EndpointConfig& config_;
  Cache& cache_;
  NeighborReader& reader_;
  const RequestStack& requests_;
  ListFetcher& lists_;
  ProfileFetcher& profiles_;
  LinkTester& links_;
  BatchLinkTester& batch_links_;
};

}  // namespace wormpath
