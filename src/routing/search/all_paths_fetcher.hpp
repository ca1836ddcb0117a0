#pragma once

#include <array>
#include <cstdint>
#include <map>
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
  /// Whether the unconfirmed nodes of the other side's boundary are decided before a plan's tests.
  enum class OtherBoundary : std::uint8_t { as_it_is, confirmed_first };

  /// The reads and tests that would decide the relevant edges of every node on one side's boundary,
  /// which is the outermost nodes of its search that may have unseen edges.
  struct Plan {
    int side = 0;
    double cost = 0;
    /// The cost with each read divided by the factor by which later inquiries will reuse it.
    double discounted_cost = 0;
    bool can_finish = true;
    OtherBoundary other_boundary = OtherBoundary::as_it_is;
    std::vector<Node> to_read;
    std::vector<Node> to_test;
  };
  using UnconfirmedEdge = AllPathsProver::UnconfirmedEdge;

  void estimate_reuse(std::uint32_t length);
  std::optional<Plan> choose_plan();
  Plan plan_for(int side);
  Plan plan_whole_lists(int side);
  /// `share_in_ball` is the share of the other boundary that will be left when tests are made.
  Plan plan_steps(int side, double share_in_ball);
  double cost_of_reading(int side, Node node);
  /// Estimates the requests that testing the node against the other boundary takes, if only
  /// `share_in_ball` of that boundary is left by then. A result above `enough` may be too low.
  double cost_of_tests(int side, Node node, double share_in_ball, double enough);
  /// Estimates the chance that the edge by which the side's ball reached the node exists.
  double chance_in_ball(int side, Node node);

  std::vector<Step> steps_for(const Plan& plan);
  std::vector<Step> steps_to_confirm_nodes(int side, std::span<const Node> nodes);
  std::vector<Step> steps_to_count(const Plan& plan);
  /// Returns steps that fetch the counts of those of `nodes` that lack them, unless those are few.
  std::vector<Step> count_steps(std::vector<Node> nodes);
  std::vector<Step> steps_to_read(int side, std::span<const Node> nodes);
  std::vector<Step> steps_to_test(const Plan& plan);
  Step test_of(int side, std::span<const Node> nodes);
  /// Returns steps that decide the unconfirmed edges of possible shortest paths.
  std::vector<Step> steps_to_confirm_paths();
  void fill_spare_slots(Step& test);
  std::vector<Query> lists_to_fetch(const std::optional<Plan>& plan) const;

  Gateway& gateway_;
  Knowledge& knowledge_;
  CostEstimator estimator_;
  AllPathsProver& proof_;
  /// The factors by which later inquiries raise the value of this inquiry's lists on each side.
  std::array<double, 2> reuse_{1, 1};
  std::map<std::uint32_t, std::size_t> inquiries_by_length_;
};

}  // namespace wormpath
