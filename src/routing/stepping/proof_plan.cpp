#include "routing/stepping/proof_plan.hpp"

#include <algorithm>
#include <cmath>

#include "routing/stepping/step_tuning.hpp"

namespace wormpath {
namespace {

enum class AllowedSteps : std::uint8_t { reads_only, reads_and_tests };

/// Estimates the cost of ruling out the node's edges to the other side's boundary.
double cost_of_tests(Knowledge& knowledge, const BoundSearch& bound_search, int side, Node node) {
  const StepCapabilities& tariff = knowledge.steps().tariff();
  const bool needs_two = knowledge.paired() == Edges::either && !tariff.tests_both_ways;
  const double each = tariff.requests_a_test * (needs_two ? 2 : 1);
  const auto others = bound_search.boundary(1 - side);
  if (!knowledge.steps().can_test(node)) return infinite_cost;
  auto pairs = static_cast<double>(others.size());
  const Evidence& evidence = knowledge.evidence();
  const auto is_ruled_out = [&](Node other) {
    return evidence.rules_out(BoundSearch::query(side, node), other);
  };
  // Both branches count the same pairs, by scanning the smaller set. Over a long crawl, a hub
  // gathers far more tests than a boundary has nodes.
  if (knowledge.paired() == Edges::either || others.size() < evidence.link_tests().pairs_of(node)) {
    pairs -= static_cast<double>(std::ranges::count_if(others, is_ruled_out));
  } else if (evidence.was_tested(node)) {
    pairs -= static_cast<double>(evidence.link_tests().count_others(node, [&](Node other) {
      return bound_search.is_on_boundary(1 - side, other) && is_ruled_out(other);
    }));
  }
  return pairs == 0 ? 0
                    : each * std::ceil(pairs / static_cast<double>(tariff.tests_at_once)) /
                          static_cast<double>(tariff.testers_at_once);
}

ProofPlan plan_side(Knowledge& knowledge, const BoundSearch& bound_search, int side,
                    BoundSearch::StopAt stop_at, HopsToProve hops, AllowedSteps allowed,
                    double cost_to_beat = infinite_cost) {
  CostEstimator estimator(knowledge);
  const bool tests_help =
      allowed == AllowedSteps::reads_and_tests &&
      bound_search.bound() == bound_search.radius(0) + bound_search.radius(1) + 1 &&
      std::ranges::all_of(bound_search.boundary(1 - side),
                          [&](Node other) { return knowledge.steps().can_test(other); });
  const double ratio = hops == HopsToProve::several && bound_search.radius(side) == 0
                           ? step_tuning::end_read_ratio
                           : 1;
  double longest = 0;
  ProofPlan plan{side, 0};
  for (const Node node : bound_search.boundary(side)) {
    const CostEstimator::ReadEstimate estimate =
        estimator.estimate_read(BoundSearch::query(side, node));
    const double reading =
        (stop_at == BoundSearch::StopAt::readable && estimate.list ? estimate.cost_to_end
                                                                   : estimate.cost_to_close) /
        bound_search.reuse[side];
    const double tests =
        tests_help ? cost_of_tests(knowledge, bound_search, side, node) : infinite_cost;
    if (tests == 0) continue;
    const bool reads = reading <= ratio * tests;
    // A node that turns out not to be in the ball costs nothing.
    plan.cost += (reads ? reading : tests) * std::max(0.01, bound_search.chance(side, node));
    if (plan.cost == infinite_cost) return {side};
    // A shared boundary can be very large, so adding up stops once the other side is cheaper.
    // Without tests, a later node could still make the plan impossible, which the caller must know.
    if (plan.cost > cost_to_beat && tests_help && bound_search.reuse[side] > 1)
      return {side, plan.cost};
    plan.work.emplace(node, reads ? Step::Kind::read : Step::Kind::test);
    if (reads && bound_search.chance(side, node) == 1) longest = std::max(longest, estimate.pages);
  }
  // Many lists may share a request, but one list's pages cannot.
  if (knowledge.steps().tariff().lists_at_once > 1) plan.cost = std::max(plan.cost, longest);
  return plan;
}

// Where one request tests many nodes against many, each node's share of a test looks small even if
// there are too few nodes to fill it. So a plan that only reads is considered too. Its lists are
// also useful for the next bound.
ProofPlan best_for_side(Knowledge& knowledge, const BoundSearch& bound_search, int side,
                        BoundSearch::StopAt stop_at, HopsToProve hops, double cost_to_beat) {
  if (knowledge.steps().tariff().testers_at_once == 1)
    return plan_side(knowledge, bound_search, side, stop_at, hops, AllowedSteps::reads_and_tests,
                     cost_to_beat);
  ProofPlan mixed =
      plan_side(knowledge, bound_search, side, stop_at, hops, AllowedSteps::reads_and_tests);
  ProofPlan reading =
      plan_side(knowledge, bound_search, side, stop_at, hops, AllowedSteps::reads_only);
  const double ratio = hops == HopsToProve::several ? step_tuning::read_to_bulk_test_ratio : 1;
  if (reading.cost > ratio * std::ceil(mixed.cost)) return mixed;
  reading.cost /= ratio;
  return reading;
}

}  // namespace

ProofPlan plan_proof(Knowledge& knowledge, const BoundSearch& bound_search,
                     BoundSearch::StopAt stop_at, HopsToProve hops) {
  const int smaller = bound_search.boundary(0).size() <= bound_search.boundary(1).size() ? 0 : 1;
  ProofPlan first = best_for_side(knowledge, bound_search, smaller, stop_at, hops, infinite_cost);
  ProofPlan second = best_for_side(knowledge, bound_search, 1 - smaller, stop_at, hops, first.cost);
  if (second.cost < first.cost) std::swap(first, second);
  first.cost_from_other_side = second.cost;
  return first;
}

}  // namespace wormpath
