#pragma once

#include "oracle/fetching/identity_checker.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// What the configuration describes, whether or not the server has it. A `batch_size` of zero
/// leaves batches out.
Tariff step_capabilities_of(const EndpointConfig& config, std::size_t batch_size);

/// The requests that an API may offer besides its lists: counts of several nodes, and tests of
/// links. Each stores what it learns. A task's arguments must outlive it.
class LinkTester {
 public:
  LinkTester(const Endpoint& endpoint, Cache& cache, ApiHealth& health)
      : config_(endpoint.config()),
        cache_(cache),
        health_(health),
        identity_(endpoint, cache, health) {}

  Tariff tariff(std::size_t batch_size) const;
  Task<bool> count(std::span<const Node> nodes, Bill& bill);
  /// Adds what it has stored to `learned`.
  Task<bool> test(Query list, std::span<const Node> others, Bill& bill,
                  std::vector<LinkFact>& learned);

 private:
  Task<bool> test_many(Node node, std::span<const Node> others, Bill& bill,
                       std::vector<LinkFact>& learned);
  Task<bool> test_one(Node from, Node to, Bill& bill, std::vector<LinkFact>& learned);
  Task<bool> can_say_yes(Bill& bill);
  Question link_question(Node node, Node other);

  const EndpointConfig& config_;
  Cache& cache_;
  ApiHealth& health_;
  IdentityChecker identity_;
};

}  // namespace wormpath
