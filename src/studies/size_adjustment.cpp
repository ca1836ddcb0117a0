#include "studies/size_adjustment.hpp"

#include <algorithm>
#include <numeric>

namespace wormpath {
namespace {

double mean_product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size());
}

double dot(const Sizes& a, const Sizes& b) {
  return a[0] * b[0] + a[1] * b[1];
}

void add_multiple(double factor, std::span<const double> term, std::span<double> sum) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

/// Subtracts the values' mean from each of them, and returns it.
double center(std::span<double> values) {
  const double mean =
      std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  for (double& value : values) value -= mean;
  return mean;
}

}  // namespace

double SizeAdjustment::Regressor::slope_of(std::span<const double> others) const {
  return mean_product(values, others) / mean_product(values, values);
}

std::optional<SizeAdjustment> SizeAdjustment::fit(std::span<const SampledPair> pairs,
                                                  const MeanSizes& population) {
  constexpr double least_variance = 1e-3;
  SizeAdjustment fitted;
  fitted.population_ = population;
  fitted.weights_.assign(pairs.size(), 1);
  Sizes shortfall{};  // The population's mean less the sample's.
  for (const std::size_t size : {0U, 1U}) {
    Regressor next;
    next.combination[size] = 1;
    for (const SampledPair& pair : pairs) next.values.push_back(pair.sizes[size]);
    shortfall[size] = population.mean[size] - center(next.values);
    for (const Regressor& earlier : fitted.regressors_) {
      const double slope = earlier.slope_of(next.values);
      add_multiple(-slope, earlier.values, next.values);
      add_multiple(-slope, earlier.combination, next.combination);
    }
    const double variance = mean_product(next.values, next.values);
    if (variance < least_variance) continue;
    add_multiple(dot(next.combination, shortfall) / variance, next.values, fitted.weights_);
    fitted.regressors_.push_back(std::move(next));
  }
  if (fitted.regressors_.empty() || std::ranges::min(fitted.weights_) <= 0) return std::nullopt;
  return fitted;
}

double SizeAdjustment::leave_residuals(std::span<double> values) const {
  center(values);
  Sizes slopes{};
  for (const Regressor& regressor : regressors_) {
    const double slope = regressor.slope_of(values);
    add_multiple(-slope, regressor.values, values);
    add_multiple(slope, regressor.combination, slopes);
  }
  return dot(slopes,
             {dot(population_.covariance[0], slopes), dot(population_.covariance[1], slopes)});
}

}  // namespace wormpath
