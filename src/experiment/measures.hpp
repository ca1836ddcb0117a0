// The measures of a trial, and their spread over repeats.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "experiment/experiment.hpp"

namespace wormpath {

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
  // Timings, which differ from run to run:
  setup_seconds,
  setup_bytes,
  inquiry_microseconds,
  speedup,
  break_even_time,
};

/// By Measure; the column names of results.csv.
inline constexpr std::array<std::string_view, 20> measure_names{"core_size",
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
                                                                "break_even_inquiries_time"};

/// Empty where it does not apply, or the trial did not finish.
std::optional<double> measure_of(const Trial& trial, Measure measure,
                                 const std::vector<Rate>& quota);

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
  std::array<std::optional<Spread>, measure_names.size()>
      spreads;  ///< Where every repeat has a value.

  const std::optional<Spread>& operator[](Measure measure) const {
    return spreads[static_cast<std::size_t>(measure)];
  }
  double mean(Measure measure) const { return (*this)[measure].value_or(Spread{}).mean; }
};

/// In the order in which they ran. The groups point into `results`.
std::vector<Group> group_trials(const Results& results, const std::vector<Rate>& quota);

/// The numbers of inquiries at which curves are written out and drawn: dense at the start.
std::vector<std::size_t> curve_samples(std::size_t pairs);

/// The table of the terminal and the report: a row of headings, then one for each group.
std::vector<std::vector<std::string>> summary_table(std::span<const Group> groups);

}  // namespace wormpath
