#include "studies/mean_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace wormpath {

MeanEstimator::MeanEstimator(const PairSample& sample) : sample_(sample), clusters_(sample.pairs) {
  // A smaller sample loses more by estimating the slopes than it gains.
  constexpr double least_independent_pairs = 12;
  // The mean sizes are those of people, which differ slightly from those of pairs where two groups
  // overlap. That would matter once the sample is much of the population.
  constexpr double greatest_fraction = 0.1;
  if (sample.mean_sizes && sample.sampled_fraction() < greatest_fraction &&
      clusters_.independent_pairs(std::vector<double>(sample.pairs.size(), 1)) >=
          least_independent_pairs)
    adjustment_ = SizeAdjustment::fit(sample.pairs, *sample.mean_sizes);
}

MeanEstimator::Fit MeanEstimator::fit(const Quantity& quantity) const {
  const std::size_t size = sample_.pairs.size();
  std::vector<double> counted(size);
  std::vector<double> residuals(size);
  Fit fit;
  double total_weight = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::optional<double> value = quantity(sample_.pairs[i]);
    if (!value) continue;
    counted[i] = 1;
    residuals[i] = *value;
    ++fit.count;
    total_weight += weight(i);
    fit.mean += weight(i) * *value;
  }
  if (fit.count == 0) return fit;
  fit.mean /= total_weight;
  for (std::size_t i = 0; i < size; ++i)
    fit.spread += counted[i] * std::pow(residuals[i] - fit.mean, 2) / fit.count;
  fit.independent = clusters_.independent_pairs(counted);
  const double fitted_parameters = adjustment_ ? 2 : 1;
  const double dependent_share = clusters_.sum_of_products(counted) / (fit.count * fit.count);
  if (fit.independent < fitted_parameters + 1 || dependent_share >= 1) return fit;

  for (std::size_t i = 0; i < size; ++i)
    residuals[i] =
        counted[i] * (residuals[i] - fit.mean) * static_cast<double>(size) / total_weight;
  const double from_pool = adjustment_ ? adjustment_->leave_residuals(residuals) : 0;
  for (std::size_t i = 0; i < size; ++i) residuals[i] *= weight(i) / static_cast<double>(size);
  // Residuals from the sample's own mean are too small, which the divisors correct. Sharing people
  // never lowers the variance, so the estimate for independent pairs is a floor.
  const double if_independent =
      std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0) /
      (1 - 1 / fit.count);
  const double if_dependent = clusters_.sum_of_products(residuals) / (1 - dependent_share);
  fit.variance = from_pool + std::max(if_independent, if_dependent) * (fit.independent - 1) /
                                 (fit.independent - fitted_parameters);
  return fit;
}

std::optional<SampleMean> MeanEstimator::mean_hops(const Quantity& quantity) const {
  constexpr double least_pairs = 5;
  const Fit fitted = fit(quantity);
  if (fitted.count > 0 && sample_.is_whole_population()) return SampleMean{fitted.mean};
  if (fitted.count < least_pairs || !fitted.variance) return std::nullopt;
  // This is what one more person would add who is further from everybody: by two standard
  // deviations, and by at least a hop. As in Chow and Robbins's stopping rule, it keeps a sample
  // that is uniform by chance from ending the study.
  const double unseen_person =
      std::max(1.0, 4 * fitted.spread) / (fitted.count * fitted.independent);
  const double unsampled = 1 - sample_.sampled_fraction();
  // A few people are far from everybody, so a variance is less certain than that of normal values.
  const double degrees_of_freedom = (fitted.independent + 1) / 2;
  return SampleMean{fitted.mean, (*fitted.variance + unseen_person) * unsampled, degrees_of_freedom,
                    unseen_person * unsampled};
}

ShareSample MeanEstimator::share(const Quantity& quantity) const {
  const Fit fitted = fit(quantity);
  const double most = fitted.mean * (1 - fitted.mean);
  return {
      .mean = fitted.mean,
      .variance = fitted.variance ? std::min(most, *fitted.variance * fitted.independent) : most,
      .size = fitted.independent,
      .sampled_fraction = sample_.sampled_fraction()};
}

}  // namespace wormpath
