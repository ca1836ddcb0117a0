#pragma once

#include <cstdint>
#include <string>
#include <unordered_set>
#include <vector>

#include "oracle/fetching/fetchers.hpp"
#include "oracle/jobs/job_runner.hpp"
#include "oracle/names/name_cache.hpp"

namespace wormpath {

/// Looks up the source or target of an inquiry, if no reply has said what that node is and an
/// answer could be false without it. HttpOracle and ApiFacts use it.
///
/// There are two such cases. The successor of a moved account may have moved again. And a node that
/// was typed by id may be a bystander, which batched lists leave out.
class EndVetter {
 public:
  EndVetter(const Endpoint& endpoint, Cache& cache, RequestStack& requests,
            const SpendCounter& counter, Fetchers& fetchers, JobRunner& runner, NameCache& names)
      : endpoint_(endpoint),
        cache_(cache),
        requests_(requests),
        counter_(counter),
        fetchers_(fetchers),
        runner_(runner),
        names_(names) {}

  /// Follows further moves of the accounts in `results`, which are those of `lookup`, within what
  /// they have left of its allowance.
  void follow_moves(const Lookup& lookup, std::vector<Resolved>& results);
  /// Finds out whether the node is a bystander, and adds the cost of that to `requests`. If it
  /// cannot, the node becomes unvetted.
  Stop vet(Node node, std::uint64_t allowance, std::uint64_t& requests);
  /// Looks the node up, at most once in a run, and stores its profile or that it is gone.
  Stop look_up(Node node, const CallAllowance& allowance);

 private:
  void follow_moves_of(Resolved& result, const CallAllowance& allowance);
  Task<Done> look_up_job(Node node, RequestTracker& tracker);

  const Endpoint& endpoint_;
  Cache& cache_;
  RequestStack& requests_;
  const SpendCounter& counter_;
  Fetchers& fetchers_;
  JobRunner& runner_;
  NameCache& names_;
  std::unordered_set<Node> looked_up_;
};

}  // namespace wormpath
