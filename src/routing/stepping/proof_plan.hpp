#pragma once

#include <unordered_map>

#include "routing/stepping/bound_search.hpp"

namespace wormpath {

/// The cheapest way to raise the bound of a BoundSearch by one hop. A side's boundary is the
/// outermost nodes of its search that may have unseen edges. Every node on one side's boundary must
/// either have its list read to the end, or be tested for links to the other boundary. Costs are
/// estimated requests.
struct ProofPlan {
  int side = 0;
  double cost = infinite_cost;
  /// The cost of the other side's plan, or a finite part of it that exceeds `cost`.
  double cost_from_other_side = infinite_cost;
  /// The kind of step that each of the boundary's nodes needs.
  std::unordered_map<Node, Step::Kind> work;
};

/// How far the bound is below the length of the best known path. If it may have to rise by several
/// hops, reading a list is preferred to testing, because the list is of use again for the next hop.
enum class HopsToProve : std::uint8_t { one, several };

/// Plans both sides, and returns the cheaper plan. `stop_at` must be what `bound_search` was
/// computed with.
ProofPlan plan_proof(Knowledge& knowledge, const BoundSearch& bound_search,
                     BoundSearch::StopAt stop_at, HopsToProve hops);

}  // namespace wormpath
