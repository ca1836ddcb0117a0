#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "studies/size_pool.hpp"
#include "wormpath/studies.hpp"

namespace wormpath {

/// A pair of a study's sample, with what the estimators need to know about how it was drawn.
struct SampledPair {
  StudiedPair pair;
  /// Pairs that have a number in common here are not independent, because they were made to share a
  /// person, or have people from the same draw. Both are zero for a pair that was drawn alone.
  std::array<std::uint32_t, 2> clusters{};
  /// The sizes of the two ends that bear on the distance; see PairSequence::mean_sizes.
  std::array<float, 2> sizes{};

  /// Whether it is unknown if the pair has a path at all.
  bool is_undecided() const { return pair.length == 0 && pair.status != Status::no_path; }
};

/// The pairs that have been drawn from one population.
struct PairSample {
  std::span<const SampledPair> pairs;
  std::optional<std::uint64_t> population;  ///< The number of its pairs, if that is known.
  /// The mean of SampledPair::sizes in the population. If set, estimates are adjusted to it.
  std::optional<MeanSizes> mean_sizes{};
  std::optional<double> stopped_at{};  ///< The precision that ended the sampling, if one did.

  bool is_whole_population() const { return population == pairs.size(); }
  double sampled_fraction() const {
    if (is_whole_population()) return 1;
    return population ? static_cast<double>(pairs.size()) / static_cast<double>(*population) : 0;
  }
};

}  // namespace wormpath
