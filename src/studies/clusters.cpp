#include "studies/clusters.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace wormpath {
namespace {

double sum_of_squares(std::span<const double> values) {
  return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

}  // namespace

Clusters::Clusters(std::span<const SampledPair> pairs) {
  using Positions = std::unordered_map<std::uint64_t, std::size_t>;
  const auto position_in = [](Positions& positions, std::uint64_t key) {
    return positions.emplace(key, positions.size()).first->second;
  };
  Positions clusters;
  Positions intersections;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto [low, high] = std::ranges::minmax(pairs[i].clusters);
    if (high == 0) continue;
    members_.push_back({i,
                        {position_in(clusters, low), position_in(clusters, high)},
                        position_in(intersections, std::uint64_t{low} << 32U | high)});
  }
  clusters_ = clusters.size();
  intersections_ = intersections.size();
}

// A pair that was drawn alone counts as the only one in two clusters of its own.
double Clusters::sum_of_squared_totals(std::span<const double> values) const {
  std::vector<double> totals(clusters_);
  double alone = sum_of_squares(values);
  for (const Member& member : members_) {
    const double value = values[member.pair];
    alone -= value * value;
    for (const std::size_t cluster : member.clusters) totals[cluster] += value;
  }
  return 2 * alone + sum_of_squares(totals);
}

double Clusters::sum_of_products(std::span<const double> values) const {
  // The totals of the clusters count a product twice if its pairs have both clusters in common.
  std::vector<double> totals(intersections_);
  double alone = sum_of_squares(values);
  for (const Member& member : members_) {
    alone -= values[member.pair] * values[member.pair];
    totals[member.both] += values[member.pair];
  }
  return sum_of_squared_totals(values) - alone - sum_of_squares(totals);
}

double Clusters::independent_pairs(std::span<const double> counted) const {
  const double count = std::accumulate(counted.begin(), counted.end(), 0.0);
  return count == 0 ? 0 : 2 * count * count / sum_of_squared_totals(counted);
}

}  // namespace wormpath
