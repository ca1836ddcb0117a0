#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "statistics/bounded_mean.hpp"
#include "statistics/student.hpp"
#include "studies/clusters.hpp"
#include "studies/sample.hpp"
#include "studies/size_adjustment.hpp"

namespace wormpath {

/// Estimates the mean of any quantity over a population of pairs, with a variance that allows for
/// how the sample was drawn. docs/studies.md gives the formulas.
class MeanEstimator {
 public:
  /// Returns a pair's value, or nothing if the mean is not over that pair.
  using Quantity = std::function<std::optional<double>(const SampledPair&)>;

  /// The sample's pairs must outlive the estimator.
  explicit MeanEstimator(const PairSample& sample);

  bool is_adjusted() const { return adjustment_.has_value(); }
  /// Returns the weight of the pair at that position of the sample.
  double weight(std::size_t pair) const { return adjustment_ ? adjustment_->weights()[pair] : 1; }

  /// Estimates the mean of a number of hops. Returns nothing if too few pairs have a value.
  std::optional<SampleMean> mean_hops(const Quantity& quantity) const;
  /// Summarizes a quantity that is 0 or 1, for the limits of bounded_mean.hpp.
  ShareSample share(const Quantity& quantity) const;

 private:
  struct Fit {
    double count = 0;        ///< The pairs that have a value.
    double independent = 0;  ///< How many independent pairs they are worth at the least.
    double mean = 0;
    double spread = 0;  ///< The variance of the values themselves.
    /// The variance of the mean, were the population infinite. Empty if it cannot be estimated.
    std::optional<double> variance{};
  };
  Fit fit(const Quantity& quantity) const;

  PairSample sample_;
  Clusters clusters_;
  std::optional<SizeAdjustment> adjustment_;
};

}  // namespace wormpath
