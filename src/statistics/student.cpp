#include "statistics/student.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "statistics/boost_policy.hpp"
#include "statistics/bounded_mean.hpp"

namespace wormpath {
namespace {

double margin_of(const SampleMean& mean) {
  if (mean.variance <= 0) return 0;
  const boost::math::students_t_distribution<double, InDoubles> student(mean.degrees_of_freedom);
  return quantile(student, 1 - tail_of_95) * std::sqrt(mean.variance);
}

double shift_for_skew(const SampleMean& mean) {
  constexpr double normal_quantile = 1.96;
  if (mean.variance <= 0) return 0;
  return (2 * normal_quantile * normal_quantile + 1) / 6 * mean.third_cumulant / mean.variance;
}

}  // namespace

double lower_limit_of(const SampleMean& mean) {
  return mean.value - margin_of(mean) + std::min(0.0, shift_for_skew(mean));
}

double upper_limit_of(const SampleMean& mean) {
  return mean.value + margin_of(mean) + std::max(0.0, shift_for_skew(mean));
}

double large_sample_margin_of(const SampleMean& mean) {
  constexpr double as_good_as_infinite = 1e6;
  return margin_of({mean.value, mean.variance - mean.allowance, as_good_as_infinite});
}

SampleMean sum_of(std::span<const WeightedMean> terms) {
  SampleMean sum;
  double uncertainty_of_variance = 0;
  for (const auto& [weight, mean] : terms) {
    const double variance = weight * weight * mean.variance;
    sum.value += weight * mean.value;
    sum.variance += variance;
    sum.third_cumulant += std::pow(weight, 3) * mean.third_cumulant;
    uncertainty_of_variance += variance * variance / mean.degrees_of_freedom;
  }
  if (uncertainty_of_variance > 0)
    sum.degrees_of_freedom = sum.variance * sum.variance / uncertainty_of_variance;
  return sum;
}

}  // namespace wormpath
