#include "routing/stepping/proof_plan.hpp"

#include <algorithm>
#include <cmath>

#include "routing/stepping/odds.hpp"

namespace wormpath {
namespace {

/// What ruling out the node's edges to the other rim would cost.
double cost_of_tests(Knowledge& knowledge, const Outlook& outlook, int side, Node node) {
  const Tariff& tariff = knowledge.tariff();
  const bool needs_two = knowledge.paired() == Edges::either && !tariff.tests_both_ways;
  const double each = tariff.requests_a_test * (needs_two ? 2 : 1);
  const auto others = outlook.rim(1 - side);
  if (!knowledge.can_test(node)) return priceless;
  auto pairs = static_cast<double>(others.size());
  if (knowledge.evidence().was_tested(node) || knowledge.paired() == Edges::either) {
    for (const Node other : others)
      pairs -= knowledge.evidence().rules_out(Outlook::query(side, node), other) ? 1 : 0;
  }
  return pairs == 0 ? 0 : each * std::ceil(pairs / static_cast<double>(tariff.tests_at_once));
}

ProofPlan plan_side(Knowledge& knowledge, const Outlook& outlook, int side, Outlook::Rim rim,
                    bool goes_on) {
  Appraiser appraiser(knowledge);
  const bool tests_help = outlook.bound() == outlook.radius(0) + outlook.radius(1) + 1 &&
                          std::ranges::all_of(outlook.rim(1 - side), [&](Node other) {
                            return knowledge.can_test(other);
                          });
  const double ratio = goes_on && outlook.radius(side) == 0 ? odds::end_close_ratio : 1;
  ProofPlan plan{side, 0};
  for (const Node node : outlook.rim(side)) {
    const Appraiser::Offer offer = appraiser.offer(Outlook::query(side, node));
    const double pages =
        rim == Outlook::Rim::readable && offer.list ? offer.pages_to_end : offer.pages_to_close;
    const double tests = tests_help ? cost_of_tests(knowledge, outlook, side, node) : priceless;
    if (tests == 0) continue;
    const bool reads = pages <= ratio * tests;
    // A node that turns out not to be in the ball costs nothing.
    plan.cost += (reads ? pages : tests) * std::max(0.01, outlook.chance(side, node));
    if (plan.cost == priceless) return {side};
    plan.work.emplace(node, reads ? Step::Kind::read : Step::Kind::test);
  }
  return plan;
}

}  // namespace

ProofPlan plan_proof(Knowledge& knowledge, const Outlook& outlook, Outlook::Rim rim, bool goes_on) {
  const int smaller = outlook.rim(0).size() <= outlook.rim(1).size() ? 0 : 1;
  ProofPlan first = plan_side(knowledge, outlook, smaller, rim, goes_on);
  ProofPlan second = plan_side(knowledge, outlook, 1 - smaller, rim, goes_on);
  if (second.cost < first.cost) std::swap(first, second);
  first.cost_from_other_side = second.cost;
  return first;
}

}  // namespace wormpath
