#include "studies/accuracy.hpp"

#include <algorithm>
#include <cmath>

namespace wormpath {
namespace {

/// An interval from fewer pairs is too often narrow by chance to stop on.
constexpr std::uint64_t least_pairs_to_stop = 30;

/// Whether the bounds of unproven pairs leave so little of the precision that reaching it would
/// take over 16 times the usual sample, if any sample would.
bool is_out_of_reach(double precision, const SampleAccuracy& accuracy) {
  return accuracy.from_bounds > 0.75 * precision;
}

}  // namespace

StudyEnd judge_sample(const StudyGoal& goal, const PairSample& sample,
                      const SampleAccuracy& accuracy) {
  // A sample of this size that still gives no interval has next to no connected pairs.
  constexpr std::uint64_t max_pairs_without_interval = 1000;
  if (!accuracy.half_width) {
    if (accuracy.undecided >= least_pairs_to_stop) return StudyEnd::unprovable_pairs;
    return sample.pairs.size() >= max_pairs_without_interval && !goal.is_asked
               ? StudyEnd::pair_count
               : StudyEnd::running;
  }
  if (accuracy.connected < least_pairs_to_stop) return StudyEnd::running;
  const double precision = goal.precision.value_or(0);
  if (*accuracy.half_width <= precision) return StudyEnd::precision;
  const bool is_sample_enough = *accuracy.half_width - accuracy.from_bounds <= precision;
  return is_sample_enough && (!goal.is_asked || is_out_of_reach(precision, accuracy))
             ? StudyEnd::unprovable_pairs
             : StudyEnd::running;
}

// The variance of a mean of n of M pairs is proportional to 1/n - 1/M.
std::optional<std::uint64_t> pairs_needed(double precision, std::optional<std::uint64_t> population,
                                          const SampleAccuracy& accuracy) {
  if (is_out_of_reach(precision, accuracy)) return std::nullopt;
  if (precision == 0) return population;
  if (!accuracy.half_width) return std::nullopt;
  const auto pairs = static_cast<double>(accuracy.pairs);
  const double allowance =
      std::max(0.0, *accuracy.half_width - accuracy.from_bounds - accuracy.from_sampling);
  if (accuracy.from_sampling + allowance <= 0) return accuracy.pairs;
  // If the variance shrinks by the factor r * r, the margin is from_sampling * r + allowance * r *
  // r.
  const double margin = precision - accuracy.from_bounds;
  const double root = 2 * margin /
                      (accuracy.from_sampling +
                       std::sqrt(std::pow(accuracy.from_sampling, 2) + 4 * allowance * margin));
  const double shrinkage = root * root;
  const double inverse_population = population ? 1 / static_cast<double>(*population) : 0;
  const double for_precision =
      1 / (inverse_population + (1 / pairs - inverse_population) * shrinkage);
  const double to_stop = pairs * least_pairs_to_stop /
                         static_cast<double>(std::max<std::uint64_t>(accuracy.connected, 1));
  constexpr double most = 1e18;
  return std::min(
      population.value_or(unlimited),
      static_cast<std::uint64_t>(std::ceil(std::min(most, std::max(for_precision, to_stop)))));
}

}  // namespace wormpath
