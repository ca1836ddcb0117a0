// The sample estimates the total error of the paths that were unproven when it was drawn. Changes
// to the paths since then are known, and are subtracted. Every path's error also lies between
// certain bounds, and no interval is wider than their sums.
#include "routing/planning/error_estimate.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "statistics/bounded_mean.hpp"

namespace wormpath {
namespace {

/// A path's error, counted up to `most` hops. With a limit of one, its mean is the share of paths
/// that are too long.
class CappedError {
 public:
  explicit CappedError(std::uint32_t most) : most_(most) {}

  double operator()(std::uint32_t length, std::uint32_t distance) const {
    return std::min(most_, length - std::min(length, distance));
  }
  double least(const AuditedPair& pair, std::uint32_t length) const {
    return (*this)(length, pair.most_distance);
  }
  double most(const AuditedPair& pair, std::uint32_t length) const {
    return (*this)(length, pair.least_distance);
  }

 private:
  std::uint32_t most_;
};

double mean_of(std::span<const double> values) {
  return values.empty() ? 0
                        : std::accumulate(values.begin(), values.end(), 0.0) /
                              static_cast<double>(values.size());
}

// A sample can miss only a small share of the pairs. At worst, those are the pairs with the most
// room for error, so their mean room serves as the ceiling.
double ceiling_for(std::vector<double> rooms, std::size_t sampled) {
  const double missed_share = 1 - std::pow(tail_of_95, 1 / static_cast<double>(sampled + 1));
  std::ranges::sort(rooms, std::greater());
  rooms.resize(
      static_cast<std::size_t>(std::ceil(missed_share * static_cast<double>(rooms.size()))));
  return mean_of(rooms);
}

/// Estimates the mean error of the unproven paths, as they were when the sample was drawn.
Estimate mean_when_sampled(std::span<const AuditedPair> pairs, CappedError error) {
  std::vector<double> least;
  std::vector<double> most;
  std::vector<double> rooms;
  for (const AuditedPair& pair : pairs) {
    if (!pair.length || !pair.unproven_length) continue;
    const double room = error.most(pair, *pair.unproven_length);
    (pair.is_sampled ? most : rooms).push_back(room);
    if (pair.is_sampled) least.push_back(error.least(pair, *pair.unproven_length));
  }
  if (rooms.empty()) return {mean_of(least), mean_of(least), mean_of(most)};
  const double ceiling = ceiling_for(rooms, most.size());
  // Sampling without replacement narrows the interval by the finite population correction.
  const double narrowing = std::sqrt(static_cast<double>(rooms.size()) /
                                     static_cast<double>(rooms.size() + most.size()));
  return {mean_of(least), std::lerp(mean_of(least), lower_limit_of_mean(least, ceiling), narrowing),
          std::lerp(mean_of(most), upper_limit_of_mean(most, ceiling), narrowing)};
}

/// Estimates the chance that a path which was too long, and has been shortened, still is too long.
double chance_of_second_hop(std::span<const AuditedPair> pairs) {
  const double one_or_more = mean_when_sampled(pairs, CappedError(1)).value;
  const double two_or_more = mean_when_sampled(pairs, CappedError(2)).value - one_or_more;
  return one_or_more > 0 ? two_or_more / one_or_more : 0;
}

Estimate mean_error(std::span<const AuditedPair> pairs, CappedError error) {
  const double second_hop = chance_of_second_hop(pairs);
  const Estimate sampled = mean_when_sampled(pairs, error);
  Estimate total;
  Estimate certain;
  double paths = 0;
  for (const AuditedPair& pair : pairs) {
    if (!pair.length) continue;
    ++paths;
    const double least = error.least(pair, *pair.length);
    const double most = error.most(pair, *pair.length);
    certain.low += least;
    certain.high += most;
    // These are the bounds of the error that the sample does not account for.
    double low = least;
    double high = most;
    if (pair.unproven_length) {
      low -= error.least(pair, *pair.unproven_length);
      high -= error.most(pair, *pair.unproven_length);
      total = {total.value + sampled.value, total.low + sampled.low, total.high + sampled.high};
    }
    total.value += std::min(low + (pair.unproven_length ? second_hop : sampled.value), high);
    total.low += low;
    total.high += high;
  }
  if (paths == 0) return {};
  const double low = std::clamp(total.low, certain.low, certain.high);
  const double high = std::clamp(total.high, low, certain.high);
  return {std::clamp(total.value, low, high) / paths, low / paths, high / paths};
}

}  // namespace

AuditReport estimate_errors(std::span<const AuditedPair> pairs) {
  AuditReport report;
  for (const AuditedPair& pair : pairs) {
    if (!pair.length) continue;
    const bool is_solved = pair.least_distance == pair.most_distance;
    ++(pair.unproven_length || !is_solved ? report.unproven : report.proven);
    report.checked += static_cast<std::size_t>(pair.is_sampled);
    report.solved += static_cast<std::size_t>(pair.is_sampled && is_solved);
  }
  report.mean_error = mean_error(pairs, CappedError(std::numeric_limits<std::uint32_t>::max()));
  const Estimate too_long = mean_error(pairs, CappedError(1));
  report.exact_share = {1 - too_long.value, 1 - too_long.high, 1 - too_long.low};
  return report;
}

}  // namespace wormpath
