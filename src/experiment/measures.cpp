#include "experiment/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

template <class Number>
std::optional<double> as_double(const std::optional<Number>& number) {
  return number ? std::optional(static_cast<double>(*number)) : std::nullopt;
}

/// At the sustained rate: what the requests take out of a quota that is in steady use.
double hours_under(const std::vector<Rate>& quota, double requests) {
  double hours = 0;
  for (const Rate& rate : quota) {
    if (rate.later_pages_only) continue;
    hours = std::max(hours, requests / static_cast<double>(rate.requests) *
                                std::chrono::duration<double>(rate.period).count() / 3600);
  }
  return hours;
}

Spread spread_of(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  Spread spread{std::accumulate(values.begin(), values.end(), 0.0) / count,
                std::ranges::min(values), std::ranges::max(values)};
  for (const double value : values)
    spread.deviation += std::pow(value - spread.mean, 2) / std::max(1.0, count - 1);
  spread.deviation = std::sqrt(spread.deviation);
  return spread;
}

}  // namespace

std::optional<double> measure_of(const Trial& trial, Measure measure,
                                 const std::vector<Rate>& quota) {
  if (!trial.problem.empty()) return std::nullopt;
  const CurvePoint& end = trial.curve.back();
  const auto pairs = static_cast<double>(trial.pairs);
  const double judged = std::accumulate(trial.errors.begin(), trial.errors.end(), 0.0);
  const auto per_judged = [&](double sum) {
    return judged > 0 ? std::optional(sum / judged) : std::nullopt;
  };
  const auto within = [&](std::size_t hops) {
    return per_judged(std::accumulate(
        trial.errors.data(), trial.errors.data() + std::min(hops + 1, trial.errors.size()), 0.0));
  };
  switch (measure) {
    case Measure::core_size: return as_double(trial.core_size);
    case Measure::budget: return as_double(trial.budget);
    case Measure::requests: return end.requests;
    case Measure::setup_requests: return trial.curve.front().requests;
    case Measure::nodes_fetched: return end.nodes_fetched;
    case Measure::nodes_seen: return end.nodes_seen;
    case Measure::quota_hours: return hours_under(quota, static_cast<double>(end.requests));
    case Measure::answered_share: return static_cast<double>(trial.answered) / pairs;
    case Measure::judged_pairs: return judged;
    case Measure::exact_share: return within(0);
    case Measure::within_1_share: return within(1);
    case Measure::within_2_share: return within(2);
    case Measure::mean_error: {
      double hops = 0;
      for (std::size_t error = 0; error < trial.errors.size(); ++error)
        hops += static_cast<double>(error * trial.errors[error]);
      return per_judged(hops);
    }
    case Measure::mean_relative_error: return per_judged(trial.relative_error_sum);
    case Measure::break_even_requests: return as_double(trial.break_even_requests);
    case Measure::setup_seconds: return trial.setup_seconds;
    case Measure::setup_bytes: return trial.setup_bytes;
    case Measure::inquiry_microseconds: return trial.route_seconds * 1e6 / pairs;
    case Measure::speedup: return trial.speedup;
    case Measure::break_even_time: return as_double(trial.break_even_time);
  }
  return std::nullopt;
}

std::vector<Group> group_trials(const Results& results, const std::vector<Rate>& quota) {
  std::vector<Group> groups;
  for (const Trial& trial : results.trials) {
    if (!trial.problem.empty()) continue;
    auto group = std::ranges::find_if(groups, [&](const Group& g) {
      return g.pairs == trial.pairs && g.entry.label() == trial.entry.label();
    });
    if (group == groups.end()) group = groups.insert(group, {trial.entry, trial.pairs});
    group->trials.push_back(&trial);
  }
  for (Group& group : groups) {
    for (std::size_t measure = 0; measure < measure_names.size(); ++measure) {
      std::vector<double> values;
      for (const Trial* trial : group.trials) {
        if (const auto value = measure_of(*trial, static_cast<Measure>(measure), quota))
          values.push_back(*value);
      }
      if (values.size() == group.trials.size()) group.spreads[measure] = spread_of(values);
    }
  }
  return groups;
}

std::vector<std::size_t> curve_samples(std::size_t pairs) {
  constexpr std::size_t steps = 40;
  std::vector<std::size_t> samples;
  for (std::size_t step = 0; step <= steps; ++step) {
    const std::size_t inquiries = pairs * step * step / (steps * steps);
    if (samples.empty() || inquiries > samples.back()) samples.push_back(inquiries);
  }
  return samples;
}

std::vector<std::vector<std::string>> summary_table(std::span<const Group> groups) {
  std::vector<std::vector<std::string>> rows{{"Method", "Pairs", "Requests", "+/-", "Hours",
                                              "Answered", "Exact", "Within 1", "Mean error", "+/-",
                                              "Pays from", "Microseconds"}};
  for (const Group& group : groups) {
    const auto whole = [](double value) {
      return with_commas(static_cast<std::uint64_t>(std::llround(value)));
    };
    const auto fixed = [&](Measure measure, int digits, double scale = 1, const char* unit = "") {
      return group[measure] ? fmt::format("{:.{}f}{}", group.mean(measure) * scale, digits, unit)
                            : "-";
    };
    const bool repeated = group.trials.size() > 1;
    const bool has_setup =
        group.entry.contender != Contender::automatic && group.mean(Measure::setup_requests) > 0;
    rows.push_back(
        {group.entry.label(), with_commas(group.pairs), whole(group.mean(Measure::requests)),
         repeated ? whole(group[Measure::requests]->deviation) : "-",
         fixed(Measure::quota_hours, 1), fixed(Measure::answered_share, 1, 100, "%"),
         fixed(Measure::exact_share, 1, 100, "%"), fixed(Measure::within_1_share, 1, 100, "%"),
         fixed(Measure::mean_error, 3),
         repeated && group[Measure::mean_error]
             ? fmt::format("{:.3f}", group[Measure::mean_error]->deviation)
             : "-",
         group[Measure::break_even_requests]    ? whole(group.mean(Measure::break_even_requests))
         : has_setup && group[Measure::speedup] ? "not yet"
                                                : "-",
         fixed(Measure::inquiry_microseconds, 1)});
  }
  return rows;
}

}  // namespace wormpath
