#pragma once

#include <unordered_map>

#include "routing/stepping/outlook.hpp"

namespace wormpath {

/// The cheapest way to raise an outlook's bound by one: to deal with every node on one side's rim,
/// by closing it or by testing it against the other rim.
struct ProofPlan {
  int side = 0;
  double cost = priceless;
  double cost_from_other_side = priceless;
  std::unordered_map<Node, Step::Kind> work;
};

/// With `goes_on`, the bound may have to rise further, and a closed node will serve again.
ProofPlan plan_proof(Knowledge& knowledge, const Outlook& outlook, Outlook::Rim rim, bool goes_on);

}  // namespace wormpath
