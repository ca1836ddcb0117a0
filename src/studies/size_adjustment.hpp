#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "studies/sample.hpp"

namespace wormpath {

/// The regression estimator of survey sampling. It weights the pairs of a sample so that the mean
/// of their sizes equals that of the population, which removes from every estimate the part of the
/// chance variation that sizes explain.
class SizeAdjustment {
 public:
  /// Returns nothing if the sizes do not vary, or the sample is so unlike the population that a
  /// weight would not be positive.
  static std::optional<SizeAdjustment> fit(std::span<const SampledPair> pairs,
                                           const MeanSizes& population);

  /// Returns a weight for each pair. Their mean is 1.
  std::span<const double> weights() const { return weights_; }

  /// Replaces each pair's value by its residual from a least-squares fit to the sizes. Returns the
  /// variance that the values' weighted mean has because the population's sizes are an estimate.
  double leave_residuals(std::span<double> values) const;

 private:
  /// A combination of the two sizes. The regressors have mean zero and are uncorrelated.
  struct Regressor {
    Sizes combination{};
    std::vector<double> values{};

    double slope_of(std::span<const double> others) const;
  };

  std::vector<Regressor> regressors_;
  std::vector<double> weights_;
  MeanSizes population_;
};

}  // namespace wormpath
