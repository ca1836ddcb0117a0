#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "routing/knowledge/gateway.hpp"
#include "routing/search/all_paths_prover.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// Chooses and fetches the lists and tests that an AllPathsProver needs. A poor choice costs
/// requests, but cannot make an answer wrong.
class AllPathsFetcher {
 public:
  AllPathsFetcher(Gateway& gateway, AllPathsProver& proof)
      : gateway_(gateway), knowledge_(gateway.knowledge()), estimator_(knowledge_), proof_(proof) {}

  /// Fetches until AllPathsProver::is_proven holds for these arguments, or nothing more is worth
  /// fetching.
  Stop fetch(Node source, Node target, std::uint32_t length);

 private:
  /// The reads and tests that would decide the relevant edges of every node on one side's boundary,
  /// which is the outermost nodes of its search that may have unseen edges.
  struct Plan {
    int side = 0;
    double cost = 0;
    bool can_finish = true;
    std::vector<Node> to_read;
    std::vector<Node> to_test;
  };
  using UnconfirmedEdge = AllPathsProver::UnconfirmedEdge;

  std::optional<Plan> choose_plan();
  Plan plan_for(int side);
  std::vector<Step> steps_for(const Plan& plan);
  Step test_of(int side, std::span<const Node> nodes);
  /// Returns no steps unless the best one decides at least `min_value` edges per request.
  std::vector<Step> steps_to_decide(std::span<const UnconfirmedEdge> unconfirmed, double min_value);
  std::vector<Query> lists_to_fetch(const std::optional<Plan>& plan) const;

  Gateway& gateway_;
  Knowledge& knowledge_;
  CostEstimator estimator_;
  AllPathsProver& proof_;
};

}  // namespace wormpath
