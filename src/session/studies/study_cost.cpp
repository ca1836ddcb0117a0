#include "session/studies/study_cost.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <string>
#include <vector>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr double least_requests_to_forecast = 1000;

/// Returns the largest number such as 0.1, 0.2 or 0.5 that is clearly below `precision`.
double next_round_precision(double precision) {
  const double limit = 0.8 * precision;
  const double divisor = std::pow(10, -std::floor(std::log10(limit)));
  const double digit = limit * divisor;
  return (digit >= 5 ? 5 : digit >= 2 ? 2 : 1) / divisor;
}

}  // namespace

StudyCost::StudyCost(Call& call, StudyKind kind)
    : call_(call),
      kind_(kind),
      spent_before_(call.session.sources.spend().requests),
      schedule_(call, least_requests_to_forecast) {}

std::uint64_t StudyCost::spent() const {
  return call_.session.sources.spend().requests - spent_before_;
}

bool StudyCost::note_pairs(std::uint64_t pairs) {
  if (pairs <= pairs_) return false;
  pairs_ = pairs;
  if (spent() > 0) spent_after_.push_back(spent());
  return true;
}

std::optional<double> StudyCost::requests_a_pair() const {
  // The first pairs of a block cost the most, so whole blocks are measured where there are any.
  constexpr std::size_t pairs_in_block = 16;
  constexpr std::size_t least_pairs = 4;
  const std::size_t paid = spent_after_.size();
  if (paid < least_pairs) return std::nullopt;
  const std::size_t recent =
      paid < 2 * pairs_in_block ? paid : paid / 2 / pairs_in_block * pairs_in_block;
  const std::uint64_t before = recent == paid ? 0 : spent_after_[paid - recent - 1];
  return static_cast<double>(spent_after_.back() - before) / static_cast<double>(recent);
}

void StudyCost::forecast(std::uint64_t expected_pairs, const StudyGoal& goal) {
  constexpr std::uint64_t pairs_for_firm_forecast = 65;
  // Fewer pairs say next to nothing about how many a precision takes.
  constexpr std::uint64_t least_pairs_for_variance = 33;
  if (goal.depends_on_figures() && pairs_ < least_pairs_for_variance) return;
  const std::optional<double> each = requests_a_pair();
  if (!each || expected_pairs <= pairs_ || call_.requests_left() ||
      !call_.source().oracle().traits().remote)
    return;
  const ForecastSchedule::Estimate estimate{
      static_cast<double>(spent()) + *each * static_cast<double>(expected_pairs - pairs_), spent(),
      spent_after_.size(), spent_after_.size() >= pairs_for_firm_forecast};
  const ForecastSchedule::Due due = schedule_.consider(estimate);
  if (due == ForecastSchedule::Due::nothing) return;
  call_.notifier.notice(fmt::format(
      "Judging by the first {}, this study will take about {} and {}. A {} or a larger {} makes it "
      "cheaper.{}{}",
      counted(pairs_, "pair"),
      counted(
          goal.depends_on_figures() ? roughly(static_cast<double>(expected_pairs)) : expected_pairs,
          "pair"),
      requests_and_time(call_, estimate), call_.notifier.option("budget"),
      call_.notifier.option("precision"), stopping_note(call_),
      due == ForecastSchedule::Due::revision ? revision_note : ""));
}

std::vector<PrecisionCost> StudyCost::narrower(const Sampler& sampler, std::uint64_t pairs,
                                               double precision_reached) const {
  if (precision_reached <= 0) return {};
  const double goal = sampler.goal().precision.value_or(0);
  const double first =
      goal > 0 && goal < precision_reached ? goal : next_round_precision(precision_reached);
  const std::optional<double> each = requests_a_pair();
  std::vector<PrecisionCost> costs;
  for (const double precision : {first, next_round_precision(first), 0.0}) {
    const std::optional<std::uint64_t> needed =
        sampler.pairs_for(StudyGoal{precision, true, sampler.max_pairs()});
    if (!needed || *needed <= pairs || *needed >= sampler.max_pairs()) continue;
    PrecisionCost& cost = costs.emplace_back(PrecisionCost{precision, *needed - pairs});
    if (precision > 0) cost.more_pairs = roughly(static_cast<double>(cost.more_pairs));
    if (each) cost.more_requests = roughly(*each * static_cast<double>(*needed - pairs));
  }
  return costs;
}

void StudyCost::announce(const StudyDesign& design, const StudyCall& options) const {
  if (design.costs.empty()) return;
  const auto& [precision, more_pairs, more_requests] = design.costs.front();
  if (more_requests.value_or(0) == 0) return;
  // Without a store, a repeat would pay for the present pairs again.
  if (!call_.circumstances().keeps_lists) return;
  const std::string gain = precision == 0 ? "Proving every pair"
                           : kind_ == StudyKind::separation
                               ? fmt::format("An interval of ±{:g} hops", precision)
                               : fmt::format("Intervals of ±{:g}%", 100 * precision);
  std::vector<std::string> changes{
      fmt::format("with a {} of {:g}", call_.notifier.option("precision"), precision)};
  if (const auto left = call_.requests_left(); left && *left + spent() < *more_requests)
    changes.push_back("with a larger " + call_.notifier.option("budget"));
  if (options.pairs) changes.push_back("without " + call_.notifier.option("pairs"));
  call_.notifier.notice(fmt::format(
      "{} would take about another {}, if pairs go on costing what the last ones did. For that, "
      "repeat this {}.",
      gain, requests_and_time(call_, {static_cast<double>(*more_requests)}),
      fmt::join(changes, " and ")));
}

}  // namespace wormpath
