// Decides when a sample is large enough. The decision rests on the figures alone and never on what
// they cost, so that a repeat of a study stops at the same pair.
#pragma once

#include <cstdint>
#include <optional>

#include "studies/sample.hpp"

namespace wormpath {

/// How exact the figures of a sample are so far.
struct SampleAccuracy {
  /// The mean distance, or the largest broker's share. Empty if too little is known.
  std::optional<Estimate> estimate{};
  /// Half the width of the widest interval that the precision applies to. Empty if there is none.
  std::optional<double> half_width{};
  /// The part of `half_width` that is due to unproven pairs, and that a larger sample would keep.
  double from_bounds = 0;
  /// The part of `half_width` that shrinks with the square root of the sample's size. The rest is
  /// an allowance for a small sample, which shrinks with the size itself.
  double from_sampling = 0;
  std::uint64_t pairs = 0;      ///< The size of the sample.
  std::uint64_t connected = 0;  ///< The pairs that have a known path.
  std::uint64_t undecided = 0;  ///< The pairs that may or may not have a path.
};

/// What a study is asked to reach in each of its samples.
struct StudyGoal {
  std::optional<double> precision{};  ///< Zero asks for every pair.
  bool is_asked = false;              ///< Whether the user gave `precision`.
  std::uint64_t max_pairs = 0;

  /// Whether the figures can end the study before `max_pairs` or the last pair does.
  bool depends_on_figures() const { return precision.value_or(0) > 0; }
};

/// Returns StudyEnd::running if the sample is to grow. The goal must depend on the figures.
StudyEnd judge_sample(const StudyGoal& goal, const PairSample& sample,
                      const SampleAccuracy& accuracy);

/// Estimates the size of sample that gives a precision. Returns nothing if none would, or if too
/// little is known.
std::optional<std::uint64_t> pairs_needed(double precision, std::optional<std::uint64_t> population,
                                          const SampleAccuracy& accuracy);

}  // namespace wormpath
