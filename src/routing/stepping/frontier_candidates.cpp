#include "routing/stepping/frontier_candidates.hpp"

#include <algorithm>
#include <numeric>

#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/cost_estimator.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

FrontierCandidates::FrontierCandidates(Knowledge& knowledge, const BoundSearch& bound_search,
                                       std::uint32_t longest)
    : bound_search_(bound_search), longest_(longest) {
  for (const int side : {0, 1}) gather_candidates(knowledge, side);
}

void FrontierCandidates::gather_candidates(Knowledge& knowledge, int side) {
  CostEstimator estimator(knowledge);
  const Ball& ball = bound_search_.ball(side);
  weight_sums_[side].assign(ball.depth() + 1, 0);
  double discount = 1;
  for (std::uint32_t depth = bound_search_.radius(side);
       depth <= ball.depth() && depth + bound_search_.radius(1 - side) < longest_; ++depth) {
    for (const Node node : ball.layer(depth)) {
      const Query query = BoundSearch::query(side, node);
      if (is_closed(knowledge, query) || knowledge.nodes().gone(node)) continue;
      const double degree = estimator.degree(query);
      candidates_[side].push_back({node, depth,
                                   discount * bound_search_.chance(side, node) * degree,
                                   knowledge.keys().of(node)});
      weight_sums_[side][depth] += candidates_[side].back().weight;
    }
    if (longest_ > bound_search_.bound()) discount *= step_tuning::hop_discount;
  }
  std::partial_sum(weight_sums_[side].begin(), weight_sums_[side].end(),
                   weight_sums_[side].begin());
  // Beyond the boundary, only the heaviest candidates are ever chosen, so the others are dropped.
  std::vector<FrontierCandidate>& candidates = candidates_[side];
  const auto heavier = [](const FrontierCandidate& a, const FrontierCandidate& b) {
    return a.weight != b.weight ? a.weight > b.weight : a.key > b.key;
  };
  const auto deep = std::ranges::find_if(candidates, [&](const FrontierCandidate& candidate) {
    return candidate.depth > bound_search_.radius(side);
  });
  const auto kept =
      deep + std::min<std::ptrdiff_t>(candidates.end() - deep, step_tuning::max_deep_candidates);
  std::nth_element(deep, kept, candidates.end(), heavier);
  candidates.erase(kept, candidates.end());
  std::ranges::sort(candidates, heavier);
}

double FrontierCandidates::opposite_weight(int side, const FrontierCandidate& candidate) const {
  const std::vector<double>& weight_sums = weight_sums_[1 - side];
  return weight_sums[std::min<std::size_t>(weight_sums.size() - 1, longest_ - 1 - candidate.depth)];
}

}  // namespace wormpath
