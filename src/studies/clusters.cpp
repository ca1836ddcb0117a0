#include "studies/clusters.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace wormpath {
namespace {

/// `power` is 2 or 3.
double sum_of_powers(std::span<const double> values, int power) {
  double sum = 0;
  for (const double value : values) sum += value * value * (power == 3 ? value : 1);
  return sum;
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
double Clusters::sum_over_clusters(std::span<const double> values, int power) const {
  std::vector<double> totals(clusters_);
  double alone = sum_of_powers(values, power);
  for (const Member& member : members_) {
    alone -= sum_of_powers(values.subspan(member.pair, 1), power);
    for (const std::size_t cluster : member.clusters) totals[cluster] += values[member.pair];
  }
  return 2 * alone + sum_of_powers(totals, power);
}

double Clusters::sum_of_products(std::span<const double> values, int factors) const {
  // The totals of the clusters count a product twice if its pairs have both clusters in common.
  std::vector<double> totals(intersections_);
  double alone = sum_of_powers(values, factors);
  for (const Member& member : members_) {
    alone -= sum_of_powers(values.subspan(member.pair, 1), factors);
    totals[member.both] += values[member.pair];
  }
  return sum_over_clusters(values, factors) - alone - sum_of_powers(totals, factors);
}

double Clusters::independent_pairs(std::span<const double> counted) const {
  const double count = std::accumulate(counted.begin(), counted.end(), 0.0);
  return count == 0 ? 0 : 2 * count * count / sum_over_clusters(counted, 2);
}

}  // namespace wormpath
