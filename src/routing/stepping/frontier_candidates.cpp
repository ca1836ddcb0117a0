#include "routing/stepping/frontier_candidates.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <numeric>

#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/cost_estimator.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {
namespace {

constexpr auto is_heavier = [](const FrontierCandidate& a, const FrontierCandidate& b) {
  return a.weight != b.weight ? a.weight > b.weight : a.key > b.key;
};

}  // namespace

FrontierCandidates::FrontierCandidates(Knowledge& knowledge, const BoundSearch& bound_search,
                                       std::uint32_t longest, BoundaryShortlists* shortlists)
    : bound_search_(bound_search), longest_(longest) {
  for (const int side : {0, 1}) {
    const bool abridges =
        shortlists != nullptr && bound_search.reuse[side] > 1 &&
        std::ssize(bound_search.boundary(side)) > 2 * step_tuning::max_deep_candidates;
    if (abridges) update_shortlist(knowledge, side, (*shortlists)[side]);
    gather_candidates(knowledge, side, abridges ? &(*shortlists)[side] : nullptr);
    is_abridged_ = is_abridged_ || abridges;
  }
}

void FrontierCandidates::update_shortlist(Knowledge& knowledge, int side,
                                          BoundaryShortlist& shortlist) const {
  std::erase_if(shortlist.nodes, [&](Node node) {
    return !bound_search_.ball(side).contains(node) ||
           bound_search_.ball(side).depth_of(node) != bound_search_.radius(side) ||
           is_closed(knowledge, BoundSearch::query(side, node));
  });
  if (shortlist.version == bound_search_.boundary_version(side) &&
      std::ssize(shortlist.nodes) > step_tuning::max_deep_candidates / 2)
    return;
  CostEstimator estimator(knowledge);
  std::vector<FrontierCandidate> all;
  for (const Node node : bound_search_.boundary(side)) {
    const double weight =
        bound_search_.chance(side, node) * estimator.degree(BoundSearch::query(side, node));
    all.push_back({node, bound_search_.radius(side), weight, knowledge.keys().of(node)});
  }
  const auto rest = all.begin() + step_tuning::max_deep_candidates;
  std::nth_element(all.begin(), rest, all.end(), is_heavier);
  shortlist = {bound_search_.boundary_version(side), {}, 0};
  std::transform(all.begin(), rest, std::back_inserter(shortlist.nodes),
                 std::mem_fn(&FrontierCandidate::node));
  for (const FrontierCandidate& candidate : std::span(rest, all.end()))
    shortlist.weight_of_rest += candidate.weight;
}

void FrontierCandidates::gather_candidates(Knowledge& knowledge, int side,
                                           const BoundaryShortlist* shortlist) {
  CostEstimator estimator(knowledge);
  const Ball& ball = bound_search_.ball(side);
  weight_sums_[side].assign(ball.depth() + 1, 0);
  double discount = 1;
  for (std::uint32_t depth = bound_search_.radius(side);
       depth <= ball.depth() && depth + bound_search_.radius(1 - side) < longest_; ++depth) {
    const bool is_shortlisted = shortlist != nullptr && depth == bound_search_.radius(side);
    if (is_shortlisted) weight_sums_[side][depth] = shortlist->weight_of_rest;
    for (const Node node : is_shortlisted ? std::span(shortlist->nodes) : ball.layer(depth)) {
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
  const auto deep = std::ranges::find_if(candidates, [&](const FrontierCandidate& candidate) {
    return candidate.depth > bound_search_.radius(side);
  });
  const auto kept =
      deep + std::min<std::ptrdiff_t>(candidates.end() - deep, step_tuning::max_deep_candidates);
  std::nth_element(deep, kept, candidates.end(), is_heavier);
  candidates.erase(kept, candidates.end());
  std::ranges::sort(candidates, is_heavier);
}

double FrontierCandidates::opposite_weight(int side, const FrontierCandidate& candidate) const {
  const std::vector<double>& weight_sums = weight_sums_[1 - side];
  return weight_sums[std::min<std::size_t>(weight_sums.size() - 1, longest_ - 1 - candidate.depth)];
}

}  // namespace wormpath
