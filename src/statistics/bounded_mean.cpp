#include "statistics/bounded_mean.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <numeric>
#include <vector>

namespace wormpath {
namespace {

// By default Boost computes in long double, and then its start-up code aborts under Valgrind.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double quantile_of_weighted_mean(std::span<const double> sample, double imagined, double ceiling,
                                 double probability) {
  std::vector<double> values(sample.begin(), sample.end());
  values.push_back(imagined);
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most) return least;
  const double scale = std::max(ceiling, most);
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count / scale;
  double variance = 0;
  for (const double value : values)
    variance += (value / scale - mean) * (value / scale - mean) / count / (count + 1);
  const double weight = mean * (1 - mean) / variance - 1;
  return scale *
         boost::math::ibeta_inv(mean * weight, (1 - mean) * weight, probability, InDoubles());
}

}  // namespace

double lower_limit_of_mean(std::span<const double> sample, double ceiling) {
  return quantile_of_weighted_mean(sample, 0, ceiling, tail_of_95);
}

double upper_limit_of_mean(std::span<const double> sample, double ceiling) {
  return quantile_of_weighted_mean(sample, ceiling, ceiling, 1 - tail_of_95);
}

}  // namespace wormpath
