// Student's confidence intervals, for means and for weighted sums of independent means.
#pragma once

#include <span>

namespace wormpath {

/// The mean of a sample, as an estimate of the mean of its population.
struct SampleMean {
  double value = 0;
  double variance = 0;  ///< The variance of `value`, not of the sampled values.
  double degrees_of_freedom = 1;
  double allowance = 0;  ///< The part of `variance` that was added because the sample is small.
};

/// Returns the distance from the mean to either end of its 95% interval.
double margin_of(const SampleMean& mean);
/// Returns the margin without the allowances for a small sample. It shrinks with the square root of
/// the sample's size, while those shrink faster.
double large_sample_margin_of(const SampleMean& mean);

struct WeightedMean {
  double weight = 1;
  SampleMean mean;
};

/// Returns the weighted sum of independent means, with Welch and Satterthwaite's degrees of
/// freedom.
SampleMean sum_of(std::span<const WeightedMean> terms);

}  // namespace wormpath
