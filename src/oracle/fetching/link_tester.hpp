#pragma once

#include <span>
#include <vector>

#include "oracle/fetching/identity_checker.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Asks whether single links exist, on an API that has `link_test.url`. That is far cheaper than
/// reading a long list to look for one entry.
class LinkTester {
 public:
  LinkTester(const EndpointConfig& config, Cache& cache, OptionalRequester& optional,
             IdentityChecker& identity)
      : config_(config), cache_(cache), optional_(optional), identity_(identity) {}

  /// Takes a `test` step. Stores each result, and appends it to `learned`. A result that cannot be
  /// trusted is left out. The arguments must outlive the task.
  Task<Done> test(const Step& step, RequestTracker& tracker, std::vector<LinkFact>& learned);

 private:
  /// Whether the server has ever answered a test with "yes", which shows that it supports tests.
  enum class Support { confirmed, unconfirmed };

  Task<Done> test_both_ways(Node node, std::span<const Node> others, RequestTracker& tracker,
                            std::vector<LinkFact>& learned);
  Task<Done> test_one(Node from, Node to, RequestTracker& tracker, std::vector<LinkFact>& learned);
  /// Tests a link that a stored list shows, unless support has been confirmed before.
  Task<Support> confirm_support(RequestTracker& tracker);
  Question link_question(Node node, Node other);

  const EndpointConfig& config_;
  Cache& cache_;
  OptionalRequester& optional_;
  IdentityChecker& identity_;
};

}  // namespace wormpath
