#pragma once

#include <span>
#include <vector>

#include "oracle/fetching/identity_checker.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Asks whether single links exist, on an API whose configuration has a `url` in its [link_test]
/// table. That is far cheaper than reading a long list to look for one entry.
class LinkTester {
 public:
  LinkTester(const EndpointConfig& config, Cache& cache, OptionalRequester& optional,
             IdentityChecker& identity)
      : config_(config), cache_(cache), optional_(optional), identity_(identity) {}

  /// Carries out a Step of the kind `test`. Stores each result, and appends it to `learned`. The
  /// result of a single test is left out if the server has never confirmed any link, if a name in
  /// the request is not confirmed to belong to its node, or if the answer is "no" and either
  /// account may be private. The arguments must outlive the task.
  Task<Done> test(const Step& step, RequestTracker& tracker, std::vector<LinkFact>& learned);
  /// Whether `test` would send nothing for the step, because a name is missing or the store shows
  /// that the test has been made and proved nothing. It makes no request.
  bool is_futile(const Step& step);

 private:
  /// Whether the server has ever answered a test with "yes", which shows that it supports tests.
  enum class Support { confirmed, unconfirmed };

  Task<Done> test_both_ways(Node node, std::span<const Node> others, RequestTracker& tracker,
                            std::vector<LinkFact>& learned);
  Task<Done> test_one(Node from, Node to, RequestTracker& tracker, std::vector<LinkFact>& learned);
  /// Checks that the server supports tests, by testing a link that is known from a stored list to
  /// exist. It makes no request if support has been confirmed before.
  Task<Support> confirm_support(RequestTracker& tracker);
  bool is_futile(Node from, Node to);
  bool either_may_hide(Node a, Node b);
  Question link_question(Node node, Node other);

  const EndpointConfig& config_;
  Cache& cache_;
  /// Sends the tests, and notes whether the server turns out to lack them.
  OptionalRequester& optional_;
  /// Checks that a name still belongs to the same account, since names can change owner.
  IdentityChecker& identity_;
};

}  // namespace wormpath
