#include "measures/measures.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wormpath {
namespace {

template <class Number>
std::optional<double> as_double(const std::optional<Number>& number) {
  return number ? std::optional(static_cast<double>(*number)) : std::nullopt;
}

/// Returns how many hours of quota the requests use up, at the sustained rate and with no burst.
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
    case Measure::loss: {
      if (judged == 0 && trial.missed == 0) return std::nullopt;
      std::size_t hops = max_loss * trial.missed;
      for (std::size_t error = 0; error < trial.errors.size(); ++error)
        hops += std::min(error, max_loss) * trial.errors[error];
      return static_cast<double>(hops) / (judged + static_cast<double>(trial.missed));
    }
  }
  return std::nullopt;
}

std::vector<Group> group_trials(const ExperimentRecord& record) {
  std::vector<Group> groups;
  for (const Trial& trial : record.trials) {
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
        if (const auto value = measure_of(*trial, static_cast<Measure>(measure), record.plan.quota))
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

}  // namespace wormpath
