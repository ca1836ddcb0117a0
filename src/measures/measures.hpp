// The measures of a trial, and their spread over repeats.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "measures/experiment_record.hpp"

namespace wormpath {

inline constexpr std::size_t max_loss = 3;

enum class Measure {
  core_size,
  budget,
  requests,
  setup_requests,
  nodes_fetched,
  nodes_seen,
  quota_hours,
  answered_share,
  judged_pairs,
  exact_share,
  within_1_share,
  within_2_share,
  mean_error,
  mean_relative_error,
  break_even_requests,
  // The next five measures depend on timing, and so differ from run to run.
  setup_seconds,
  setup_bytes,
  inquiry_microseconds,
  speedup,
  break_even_time,
  /// The mean over the pairs of known distance of the hops by which a path is too long, where a
  /// pair counts for at most `max_loss`, and for exactly that if it has no path.
  loss,
};

/// The column names of results.csv, in the order of Measure.
inline constexpr std::array<std::string_view, 21> measure_names{"core_size",
                                                                "budget",
                                                                "requests",
                                                                "setup_requests",
                                                                "nodes_fetched",
                                                                "nodes_seen",
                                                                "quota_hours",
                                                                "answered_share",
                                                                "judged_pairs",
                                                                "exact_share",
                                                                "within_1_share",
                                                                "within_2_share",
                                                                "mean_error",
                                                                "mean_relative_error",
                                                                "break_even_inquiries_requests",
                                                                "setup_seconds",
                                                                "setup_bytes",
                                                                "inquiry_microseconds",
                                                                "speedup",
                                                                "break_even_inquiries_time",
                                                                "loss"};

/// Returns one measure of a trial, or nothing if it does not apply or the trial did not finish.
std::optional<double> measure_of(const Trial& trial, Measure measure,
                                 const std::vector<Rate>& quota);

/// How a measure varies over the repeats.
struct Spread {
  double mean = 0;
  double low = 0;
  double high = 0;
  double deviation = 0;  ///< The sample's standard deviation.
};

/// The finished trials of one entry on one number of pairs.
struct Group {
  Entry entry;
  std::size_t pairs = 0;
  std::vector<const Trial*> trials;
  /// A measure has a spread only if every repeat has a value for it.
  std::array<std::optional<Spread>, measure_names.size()> spreads;

  const std::optional<Spread>& operator[](Measure measure) const {
    return spreads[static_cast<std::size_t>(measure)];
  }
  double mean(Measure measure) const { return (*this)[measure].value_or(Spread{}).mean; }
};

/// Groups the finished trials, in the order in which they ran. The groups point into `record`.
std::vector<Group> group_trials(const ExperimentRecord& record);

/// Returns the numbers of inquiries at which curves are written out and drawn. They are closer
/// together at the start, where curves bend most.
std::vector<std::size_t> curve_samples(std::size_t pairs);

}  // namespace wormpath
