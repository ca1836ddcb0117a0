// Confidence limits for the mean of values that lie between zero and a known ceiling. Unlike the
// normal interval, they hold for small samples and for samples whose values are all alike.
//
// They follow Gaffke's bound: add one imagined value at the extreme, give all values random weights
// from a flat Dirichlet distribution, and take a quantile of the weighted mean. That quantile is
// read from the beta distribution with the same mean and variance. If every value is zero or the
// ceiling, the result is the Clopper-Pearson interval.
#pragma once

#include <span>

namespace wormpath {

/// The chance that a 95% interval misses the truth on one of its two sides.
inline constexpr double tail_of_95 = 0.025;

/// Returns the lower end of the 95% interval for the mean of the sampled population.
double lower_limit_of_mean(std::span<const double> sample, double ceiling);

/// Returns the upper end of the 95% interval for the mean of the sampled population.
double upper_limit_of_mean(std::span<const double> sample, double ceiling);

/// Summarizes a random sample of values from 0 to 1.
struct ShareSample {
  double mean = 0;
  double variance = 0;  ///< The mean squared distance of the values from their mean.
  double size = 0;      ///< The number of independent values. It need not be whole.
  /// The part of the population that the sample is. At 1, both limits are the mean.
  double sampled_fraction = 0;
};

/// Returns a limit that is above the population's mean with a chance of at most `tail`.
double lower_limit_of_share(const ShareSample& sample, double tail = tail_of_95);

/// Returns a limit that is below the population's mean with a chance of at most `tail`.
double upper_limit_of_share(const ShareSample& sample, double tail = tail_of_95);

/// Returns a lower limit for one of any number of shares whose true values add up to `total`. The
/// chance that any of their limits is too high is at most `tail_of_95`, so the limit also holds for
/// a share that was picked for being the largest. Each share gets a part of that chance in
/// proportion to its true value, which is Bonferroni's correction with weights.
double lower_limit_among_many(const ShareSample& sample, double total);

}  // namespace wormpath
