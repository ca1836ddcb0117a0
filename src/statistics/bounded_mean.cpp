#include "statistics/bounded_mean.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <numeric>

#include "statistics/boost_policy.hpp"

namespace wormpath {
namespace {

/// `imagined` is 0 for a lower limit and 1 for an upper one.
double limit_of(const ShareSample& sample, double imagined, double probability) {
  constexpr double negligible = 1e-9;
  const double seen = sample.sampled_fraction;
  if (seen >= 1) return sample.mean;
  const double count = sample.size + 1;
  const double mean = (sample.size * sample.mean + imagined) / count;
  const double mean_square =
      (sample.size * (sample.variance + sample.mean * sample.mean) + imagined) / count;
  // The values that were not sampled are drawn from a Polya urn. The fewer they are, the more their
  // mean varies.
  const double for_few_unseen = 1 + count * seen / (sample.size * (1 - seen));
  const double variance = (mean_square - mean * mean) / (count + 1) * for_few_unseen;
  const double weight = variance > 0 ? mean * (1 - mean) / variance - 1 : 0;
  const double unseen_mean =
      std::min(mean, 1 - mean) * weight < negligible
          ? imagined
          : boost::math::ibeta_inv(mean * weight, (1 - mean) * weight, probability, InDoubles());
  // The continuity correction is half of one value's part in the population.
  const double half_a_value = (imagined - 0.5) * seen / sample.size;
  return std::clamp(seen * sample.mean + (1 - seen) * unseen_mean + half_a_value, 0.0, 1.0);
}

ShareSample scaled_to_shares(std::span<const double> values, double scale) {
  ShareSample sample{.size = static_cast<double>(values.size())};
  if (values.empty()) return sample;
  sample.mean = std::accumulate(values.begin(), values.end(), 0.0) / sample.size / scale;
  for (const double value : values)
    sample.variance += (value / scale - sample.mean) * (value / scale - sample.mean) / sample.size;
  return sample;
}

}  // namespace

double lower_limit_of_share(const ShareSample& sample, double tail) {
  return sample.size > 0 ? std::min(sample.mean, limit_of(sample, 0, tail)) : 0;
}

double upper_limit_of_share(const ShareSample& sample, double tail) {
  return sample.size > 0 ? std::max(sample.mean, limit_of(sample, 1, 1 - tail)) : 1;
}

double lower_limit_among_many(const ShareSample& sample, double total) {
  constexpr double as_good_as_zero = 1e-7;
  constexpr double settled = 0.999;
  const double certain = sample.sampled_fraction * sample.mean;
  double limit = lower_limit_of_share(sample);
  // Each round lowers the limit, towards the highest one that agrees with its own tail.
  while (limit > certain + as_good_as_zero) {
    const double next = lower_limit_of_share(sample, tail_of_95 * std::min(1.0, limit / total));
    if (next > settled * limit) return next;
    limit = next;
  }
  return std::min(limit, certain);
}

double lower_limit_of_mean(std::span<const double> sample, double ceiling) {
  const double scale = sample.empty() ? ceiling : std::max(ceiling, std::ranges::max(sample));
  return scale > 0 ? scale * lower_limit_of_share(scaled_to_shares(sample, scale)) : 0;
}

double upper_limit_of_mean(std::span<const double> sample, double ceiling) {
  const double scale = sample.empty() ? ceiling : std::max(ceiling, std::ranges::max(sample));
  return scale > 0 ? scale * upper_limit_of_share(scaled_to_shares(sample, scale)) : 0;
}

}  // namespace wormpath
