#pragma once

#include <unordered_map>

#include "routing/stepping/bound_search.hpp"

namespace wormpath {

/// The cheapest way to raise an outlook's bound by one: to deal with every node on one side's rim,
/// by closing it or by testing it against the other rim.
struct ProofPlan {
  int side = 0;
  double cost = infinite_cost;
  double cost_from_other_side = infinite_cost;
  std::unordered_map<Node, Step::Kind> work;
};

/// With `goes_on`, the bound may have to rise further, and a closed node will serve again.
ProofPlan plan_proof(Knowledge& knowledge, const BoundSearch& bound_search,
                     BoundSearch::StopAt stop_at, bool goes_on);

}  // namespace wormpath
