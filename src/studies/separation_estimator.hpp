// The figures of Session::separation. No pair is left out for being unproven: the lower end of each
// interval comes from the distances least favourable to it, and so does the upper end.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>

#include "studies/accuracy.hpp"
#include "studies/mean_estimator.hpp"

namespace wormpath {

/// The mean distance of the connected pairs.
struct BoundedMean {
  double value = 0;
  SampleMean least;  ///< The mean if every unproven pair is as near as it can be.
  SampleMean most;   ///< The mean if every unproven pair is as far as it can be.
};

class SeparationEstimator {
 public:
  /// The sample's pairs must outlive the estimator.
  explicit SeparationEstimator(const PairSample& sample);

  /// Returns nothing if too little is known.
  const std::optional<BoundedMean>& mean() const { return mean_; }
  SampleAccuracy accuracy() const;
  /// Returns all figures. The caller fills in their groups.
  SeparationFigures figures() const;

  bool is_adjusted() const { return estimator_.is_adjusted(); }
  /// Returns the greatest distance assumed for a pair without a known path, or zero if none is.
  std::uint32_t assumed_longest() const { return undecided_ > 0 ? 2 * longest_ : 0; }

 private:
  /// The total weight of the pairs at each distance. Zero hops stand for no path.
  using Histogram = std::map<std::uint32_t, double>;

  Histogram likeliest_histogram() const;
  std::optional<SampleMean> least_mean() const;
  std::optional<BoundedMean> bounded_mean() const;
  Estimate connected_share() const;
  Estimate hop_share(std::uint32_t hops) const;
  double connected_weight() const;

  PairSample sample_;
  MeanEstimator estimator_;
  std::uint64_t connected_ = 0;
  std::uint64_t undecided_ = 0;
  std::uint64_t proven_ = 0;
  std::uint32_t longest_ =
      0;  ///< The greatest length or lower bound of a pair that may have a path.
  Histogram histogram_;
  std::optional<BoundedMean> mean_;
};

/// Compares the average of the means `across` groups with that of the means `within` groups. The
/// samples behind them must be independent. An average is empty if any of its means is.
GroupContrast contrast_of(std::span<const std::optional<BoundedMean>> within,
                          std::span<const std::optional<BoundedMean>> across);

}  // namespace wormpath
