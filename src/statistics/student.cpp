#include "statistics/student.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "statistics/boost_policy.hpp"
#include "statistics/bounded_mean.hpp"

namespace wormpath {

double margin_of(const SampleMean& mean) {
  if (mean.variance <= 0) return 0;
  const boost::math::students_t_distribution<double, InDoubles> student(mean.degrees_of_freedom);
  return quantile(student, 1 - tail_of_95) * std::sqrt(mean.variance);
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
    uncertainty_of_variance += variance * variance / mean.degrees_of_freedom;
  }
  if (uncertainty_of_variance > 0)
    sum.degrees_of_freedom = sum.variance * sum.variance / uncertainty_of_variance;
  return sum;
}

}  // namespace wormpath
