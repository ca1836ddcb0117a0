#include "studies/separation_estimator.hpp"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace wormpath {
namespace {

constexpr std::uint32_t no_path = 0;

Estimate with_limits(double value, double low, double high) {
  low = std::min(low, high);
  return {std::clamp(value, low, high), low, high};
}

Estimate interval_of(const BoundedMean& mean) {
  return with_limits(mean.value, mean.least.value - margin_of(mean.least),
                     mean.most.value + margin_of(mean.most));
}

Estimate interval_of_distance(const BoundedMean& mean) {
  const Estimate interval = interval_of(mean);
  return with_limits(interval.value, std::max(1.0, interval.low), interval.high);
}

/// A study stops when its interval is narrow, which it may be by chance. So the final interval is
/// widened to the precision that stopped it, as in Chow and Robbins's intervals of fixed width. One
/// that is far narrower than that was not picked for its width, so it grows by only a tenth.
void allow_for_stopping(double precision, BoundedMean& mean) {
  constexpr double greatest_growth = 1.1;
  constexpr double room_for_rounding = 0.999;
  const double margins = margin_of(mean.least) + margin_of(mean.most);
  const double room = 2 * precision * room_for_rounding - (mean.most.value - mean.least.value);
  const double growth = std::clamp(room / margins, 1.0, greatest_growth);
  for (SampleMean* each : {&mean.least, &mean.most}) {
    each->allowance += each->variance * (growth * growth - 1);
    each->variance *= growth * growth;
  }
}

/// Whether an unproven pair's bounds allow that distance, or the lack of a path.
bool allows(const StudiedPair& pair, std::uint32_t hops) {
  if (pair.length == 0) return hops == no_path || hops >= pair.lower_bound;
  return hops >= pair.lower_bound && hops <= pair.length;
}

/// Returns the sum of the means, each multiplied by its weight.
BoundedMean weighted_sum(std::span<const std::pair<double, BoundedMean>> terms) {
  double value = 0;
  std::vector<WeightedMean> least;
  std::vector<WeightedMean> most;
  for (const auto& [weight, mean] : terms) {
    value += weight * mean.value;
    least.push_back({weight, weight > 0 ? mean.least : mean.most});
    most.push_back({weight, weight > 0 ? mean.most : mean.least});
  }
  return {value, sum_of(least), sum_of(most)};
}

std::optional<BoundedMean> average_of(std::span<const std::optional<BoundedMean>> means) {
  std::vector<std::pair<double, BoundedMean>> terms;
  for (const std::optional<BoundedMean>& mean : means) {
    if (!mean) return std::nullopt;
    terms.emplace_back(1 / static_cast<double>(means.size()), *mean);
  }
  return terms.empty() ? std::nullopt : std::optional(weighted_sum(terms));
}

}  // namespace

SeparationEstimator::SeparationEstimator(const PairSample& sample)
    : sample_(sample), estimator_(sample) {
  for (const SampledPair& each : sample.pairs) {
    connected_ += each.pair.length > 0 ? 1 : 0;
    undecided_ += each.is_undecided() ? 1 : 0;
    proven_ += each.pair.proven ? 1 : 0;
    if (each.pair.status != Status::no_path)
      longest_ = std::max({longest_, each.pair.length, each.pair.lower_bound});
  }
  histogram_ = likeliest_histogram();
  mean_ = bounded_mean();
  if (mean_ && sample.stopped_at) allow_for_stopping(*sample.stopped_at, *mean_);
}

// An unproven pair is spread over the distances that its bounds allow, in the proportions in which
// the proven pairs have them. If no proven pair fits, it is split between its two bounds.
SeparationEstimator::Histogram SeparationEstimator::likeliest_histogram() const {
  Histogram proven;
  for (std::size_t i = 0; i < sample_.pairs.size(); ++i) {
    const StudiedPair& pair = sample_.pairs[i].pair;
    if (pair.proven) proven[pair.length] += estimator_.weight(i);
  }
  Histogram all = proven;
  for (std::size_t i = 0; i < sample_.pairs.size(); ++i) {
    const StudiedPair& pair = sample_.pairs[i].pair;
    if (pair.proven) continue;
    double allowed = 0;
    for (const auto& [hops, weight] : proven) allowed += allows(pair, hops) ? weight : 0;
    for (const auto& [hops, weight] : proven) {
      if (allows(pair, hops)) all[hops] += estimator_.weight(i) * weight / allowed;
    }
    if (allowed > 0) continue;
    for (const std::uint32_t bound : {pair.lower_bound, pair.length})
      all[bound] += estimator_.weight(i) / 2;
  }
  return all;
}

double SeparationEstimator::connected_weight() const {
  double total = 0;
  for (const auto& [hops, weight] : histogram_) total += hops == no_path ? 0 : weight;
  return total;
}

// A pair without a known path lowers the mean only if its bound is below the mean. Otherwise the
// mean is least if the pair has no path. Leaving such pairs out lowers the mean again, so this
// repeats until nothing changes.
std::optional<SampleMean> SeparationEstimator::least_mean() const {
  double threshold = std::numeric_limits<double>::infinity();
  while (true) {
    const std::optional<SampleMean> mean =
        estimator_.mean_hops([&](const SampledPair& each) -> std::optional<double> {
          const bool counts =
              each.is_undecided() ? each.pair.lower_bound < threshold : each.pair.length > 0;
          return counts ? std::optional<double>(each.pair.lower_bound) : std::nullopt;
        });
    if (!mean || undecided_ == 0 || mean->value >= threshold) return mean;
    threshold = mean->value;
  }
}

std::optional<BoundedMean> SeparationEstimator::bounded_mean() const {
  // The upper limit would rest more on the assumed longest distance than on any path.
  if (undecided_ > connected_) return std::nullopt;
  const std::optional<SampleMean> most =
      estimator_.mean_hops([&](const SampledPair& each) -> std::optional<double> {
        if (each.pair.status == Status::no_path) return std::nullopt;
        return each.is_undecided() ? assumed_longest() : each.pair.length;
      });
  const std::optional<SampleMean> least = proven_ == sample_.pairs.size() ? most : least_mean();
  if (!least || !most) return std::nullopt;
  double total = 0;
  for (const auto& [hops, weight] : histogram_) total += hops * weight;
  return BoundedMean{total / connected_weight(), *least, *most};
}

SampleAccuracy SeparationEstimator::accuracy() const {
  SampleAccuracy accuracy{
      .pairs = sample_.pairs.size(), .connected = connected_, .undecided = undecided_};
  if (!mean_) return accuracy;
  const Estimate estimate = interval_of_distance(*mean_);
  accuracy.estimate = estimate;
  accuracy.half_width = (estimate.high - estimate.low) / 2;
  accuracy.from_bounds = std::max(0.0, mean_->most.value - mean_->least.value) / 2;
  accuracy.from_sampling =
      (large_sample_margin_of(mean_->least) + large_sample_margin_of(mean_->most)) / 2;
  return accuracy;
}

Estimate SeparationEstimator::connected_share() const {
  const ShareSample surely =
      estimator_.share([](const SampledPair& each) { return each.pair.length > 0; });
  const ShareSample possibly =
      estimator_.share([](const SampledPair& each) { return each.pair.status != Status::no_path; });
  return with_limits(connected_weight() / static_cast<double>(sample_.pairs.size()),
                     lower_limit_of_share(surely), upper_limit_of_share(possibly));
}

Estimate SeparationEstimator::hop_share(std::uint32_t hops) const {
  const ShareSample surely =
      estimator_.share([&](const SampledPair& each) -> std::optional<double> {
        if (each.pair.status == Status::no_path) return std::nullopt;
        return each.pair.proven && each.pair.length == hops;
      });
  const ShareSample possibly =
      estimator_.share([&](const SampledPair& each) -> std::optional<double> {
        if (each.pair.status == Status::no_path) return std::nullopt;
        if (allows(each.pair, hops)) return 1;
        return each.is_undecided() ? std::nullopt : std::optional(0.0);
      });
  // Only the distances that were seen are listed, which favours those that were seen by luck.
  return with_limits(histogram_.at(hops) / connected_weight(), lower_limit_among_many(surely, 1),
                     upper_limit_of_share(possibly));
}

SeparationFigures SeparationEstimator::figures() const {
  constexpr std::uint64_t least_pairs_for_share_alone = 30;
  const std::uint64_t pairs = sample_.pairs.size();
  SeparationFigures figures{.pairs = pairs,
                            .proven = proven_,
                            .population = sample_.population,
                            .census = sample_.is_whole_population() && proven_ == pairs};
  const std::uint64_t decided = pairs - undecided_;
  if (mean_ || decided >= (sample_.is_whole_population() ? 1 : least_pairs_for_share_alone))
    figures.connected = connected_share();
  if (!mean_) return figures;
  figures.mean_hops = interval_of_distance(*mean_);
  for (const auto& [hops, weight] : histogram_) {
    if (hops != no_path) figures.hops.push_back({hops, hop_share(hops)});
  }
  return figures;
}

GroupContrast contrast_of(std::span<const std::optional<BoundedMean>> within,
                          std::span<const std::optional<BoundedMean>> across) {
  const std::optional<BoundedMean> mean_within = average_of(within);
  const std::optional<BoundedMean> mean_across = average_of(across);
  GroupContrast contrast;
  if (mean_within) contrast.within = interval_of_distance(*mean_within);
  if (mean_across) contrast.across = interval_of_distance(*mean_across);
  if (mean_within && mean_across) {
    contrast.difference = interval_of(weighted_sum({{{1.0, *mean_across}, {-1.0, *mean_within}}}));
  }
  return contrast;
}

}  // namespace wormpath
