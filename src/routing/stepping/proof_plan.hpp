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

/// How far the bound is below the length of the best known path. If it may have to rise by several
/// hops, reading a list is preferred to testing, because the list is of use again for the next hop.
enum class HopsToProve : std::uint8_t { one, several };

ProofPlan plan_proof(Knowledge& knowledge, const BoundSearch& bound_search,
                     BoundSearch::StopAt stop_at, HopsToProve hops);

}  // namespace wormpath
