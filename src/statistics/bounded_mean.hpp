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

}  // namespace wormpath
