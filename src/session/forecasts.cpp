#include "session/forecasts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "wormpath/facts.hpp"
#include "wormpath/steps.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

StepSource* steps_of(OpenSource& source) {
  FactSource* facts = source.oracle().facts();
  return facts != nullptr ? facts->steps() : nullptr;
}

/// Returns the least time for work of `requests` in all, of which `spent` have been made, under
/// both the configured limits and those that the server has announced.
double quota_seconds(Call& call, double requests, std::uint64_t spent) {
  return std::max(
      seconds_under(call.source().rates(), requests),
      call.session.sources.announced_seconds_for(requests - static_cast<double>(spent)));
}

/// Whether the method `auto` proves its paths even if there is a core.
bool proves_beside_a_core(OpenSource& source) {
  return steps_of(source) != nullptr || source.oracle().traits().directed;
}

BatchCost::Search search_of(OpenSource& source, const PathCall& options) {
  using Search = BatchCost::Search;
  if (options.method != Method::automatic && options.method != Method::exact)
    return Search::through_core;
  if (steps_of(source) != nullptr) return Search::steps;
  const bool may_use_core = options.method == Method::automatic && !options.max_error &&
                            !options.all_paths && !proves_beside_a_core(source);
  return may_use_core && (!options.core.size.empty() || source.network().core_size() > 0)
             ? Search::through_core
             : Search::whole_lists;
}

/// Describes the least and the most that the lists of that many nodes can cost.
std::string cost_range(OpenSource& source, std::size_t nodes) {
  FactSource* facts = source.oracle().facts();
  const bool has_two_lists = facts != nullptr && facts->paired().has_value();
  const std::uint64_t lists = has_two_lists ? 2 : 1;
  const std::size_t at_once = source.oracle().lists_at_once();
  const std::uint64_t least = at_once > 1 ? (nodes + at_once - 1) / at_once : nodes * lists;
  if (source.api() == nullptr) return "at least " + counted(least, "request");
  const EndpointConfig& config = source.api()->endpoint().config();
  const auto pages = static_cast<double>(config.max_pages);
  double most = pages * static_cast<double>(lists);
  // Link tests can take the place of the followers of a node that has too many to read.
  if (const StepSource* steps = steps_of(source); has_two_lists && steps != nullptr) {
    if (const StepCapabilities offered = steps->tariff();
        offered.tests_both_ways && offered.tests_at_once > 0)
      most = std::max(
          most, pages + pages * config.paging.size / static_cast<double>(offered.tests_at_once));
  }
  return fmt::format("between {} and {}", with_commas(least),
                     counted(roughly(most * static_cast<double>(nodes)), "request"));
}

}  // namespace

std::uint64_t roughly(double number) {
  const double unit = std::pow(10, std::max(0.0, std::floor(std::log10(number + 1)) - 1));
  return static_cast<std::uint64_t>(std::round(number / unit) * unit);
}

std::string requests_and_time(Call& call, const ForecastSchedule::Estimate& estimate) {
  const double seconds = quota_seconds(call, estimate.requests, estimate.spent);
  return counted(roughly(estimate.requests), "request") +
         (seconds >= 1
              ? fmt::format(" and at least {} at the current quota", readable_time(seconds))
              : "");
}

std::string stopping_note(Call& call) {
  return call.circumstances().keeps_lists ? " Stopping loses nothing." : "";
}

ForecastSchedule::Due ForecastSchedule::consider(const Estimate& estimate) {
  constexpr double tolerance = 1.5;
  constexpr std::size_t least_done = 16;
  const auto spent = static_cast<double>(estimate.spent);
  const bool is_nearly_done = estimate.requests < 1.1 * spent;
  if (is_nearly_done) return Due::nothing;
  if (!announced_) {
    if (!is_first_due(estimate)) return Due::nothing;
    announced_ = estimate;
    return Due::forecast;
  }
  const double ratio = estimate.requests / announced_->requests;
  const bool knows_more =
      spent > announced_->requests || estimate.done >= std::max(least_done, 2 * announced_->done);
  if (!knows_more || (ratio < tolerance && ratio > 1 / tolerance)) return Due::nothing;
  announced_ = estimate;
  return Due::revision;
}

bool ForecastSchedule::is_first_due(const Estimate& estimate) const {
  constexpr double long_seconds = 600;
  constexpr double patience_seconds = 20;
  if (estimate.requests < min_requests_ &&
      quota_seconds(call_, estimate.requests, estimate.spent) < long_seconds)
    return false;
  if (estimate.has_full_sample) return true;
  // On a slow API, a rough forecast that comes soon is worth more than a better one later. So it
  // also comes before a wait for quota, which is near if as many requests again would need one.
  return call_.source().oracle().traits().remote &&
         (elapsed_.seconds() > patience_seconds ||
          quota_seconds(call_, 2 * static_cast<double>(estimate.spent), estimate.spent) >
              patience_seconds);
}

BatchForecast::BatchForecast(Call& call, const PathCall& options,
                             std::span<const Inquiry> inquiries)
    : call_(call),
      options_(options),
      inquiries_(inquiries),
      is_wanted_(!call.requests_left() && !call.is_offline() && call.notifier.wants_notices()),
      search_(search_of(call.source(), options)),
      schedule_(call, 300) {}

void BatchForecast::add(const Answer& answer) {
  constexpr std::size_t least_pairs = 5;
  constexpr std::uint64_t least_requests = 30;
  if (!is_wanted_) return;
  ++answered_;
  if (!cost_ && answer.requests == 0) return;
  if (!cost_) cost_.emplace(inquiries_, answered_ - 1, call_.source().oracle().traits(), search_);
  cost_->add(answer.requests);
  const std::size_t sample = cost_->sample();
  // One more pair hardly changes a large sample, so a long batch is estimated ever more rarely.
  const bool is_skipped = sample % (1 + sample / 100) != 0;
  if (sample < least_pairs || cost_->spent() < least_requests || is_skipped) return;

  const std::uint64_t for_core = call_.summary.core ? call_.summary.core->requests : 0;
  const ForecastSchedule::Estimate estimate{static_cast<double>(for_core) + cost_->total(),
                                            for_core + cost_->spent(), sample,
                                            cost_->has_full_sample()};
  const ForecastSchedule::Due due = schedule_.consider(estimate);
  if (due == ForecastSchedule::Due::nothing) return;

  const double hours = quota_seconds(call_, estimate.requests, estimate.spent) / 3600;
  call_.notifier.notice(fmt::format(
      "Projected from the first {} pairs: roughly {} requests for all {}{}.{}", answered_,
      with_commas(roughly(estimate.requests)), with_commas(inquiries_.size()),
      hours >= 0.1                     ? fmt::format(", {:.1f} hours at the current quota", hours)
      : call_.source().rates().empty() ? ""
                                       : ", under 0.1 hours at the current quota",
      due == ForecastSchedule::Due::revision ? revision_note : ""));
  if (due == ForecastSchedule::Due::forecast) advise();
}

void BatchForecast::advise() const {
  const Notifier& notifier = call_.notifier;
  std::string text =
      fmt::format("For less: {} N sets a limit, and pairs may then get a longer path or none.",
                  notifier.option("budget"));
  const bool is_exact = options_.method == Method::exact || options_.method == Method::automatic;
  if (is_exact && !options_.all_paths && !options_.max_error) {
    text += fmt::format(
        " With {} auto, the budget is spread over all the pairs, and {} N measures the result.",
        notifier.option("method"), notifier.option("audit"));
  }
  notifier.notice(text + stopping_note(call_));
}

void LayerForecast::add(const AroundOptions::Forecast& layer) {
  if (call_.is_offline()) return;
  if (layer.fetched == 0 || !schedule_) schedule_.emplace(call_, 50);
  // A budget that ends within the sample must not leave the user without a forecast.
  const bool is_budget_short = call_.requests_left().value_or(unlimited) <= layer.spent;
  const ForecastSchedule::Estimate estimate{static_cast<double>(layer.requests), layer.spent,
                                            layer.fetched, !layer.is_guess || is_budget_short};
  const ForecastSchedule::Due due = schedule_->consider(estimate);
  if (due == ForecastSchedule::Due::nothing) return;
  std::string text =
      fmt::format("Next: the lists of {} at {}, for roughly {}.", counted(layer.nodes, "node"),
                  counted(layer.hop, "hop"), requests_and_time(call_, estimate));
  if (due == ForecastSchedule::Due::revision) return call_.notifier.notice(text + revision_note);
  text += layer.hop < hops_ ? " Each further hop usually costs many times more."
                            : " These add only edges.";
  if (!call_.requests_left()) text += " " + call_.notifier.option("budget") + " N sets a limit.";
  call_.notifier.notice(text + stopping_note(call_));
}

CoreForecast::CoreForecast(Call& call, std::size_t size)
    : call_(call),
      size_(size),
      spent_before_(call.session.sources.spend().requests),
      schedule_(call, 300) {
  call.session.sources.observe_progress([this](const Progress& progress) {
    if (progress.stage == "core") add(progress.done);
  });
}

CoreForecast::~CoreForecast() {
  call_.session.sources.observe_progress(nullptr);
}

// The first members are the greatest hubs, so the cost is taken to grow as a power of the number of
// members. The power is measured over the latter half of the members so far.
void CoreForecast::add(std::size_t members) {
  constexpr std::size_t least_members = 5;
  constexpr std::size_t enough_members = 20;
  constexpr double least_power = 0.6;
  const std::uint64_t spent = call_.session.sources.spend().requests - spent_before_;
  if (spent == 0 || members > size_) return;
  spent_.push_back(spent);
  const std::size_t sample = spent_.size();
  if (sample < least_members) return;
  const std::size_t total = sample + size_ - members;
  const double doubling = static_cast<double>(spent) / static_cast<double>(spent_[sample / 2 - 1]);
  const double power = std::clamp(std::log2(doubling), least_power, 1.0);
  const ForecastSchedule::Estimate estimate{
      static_cast<double>(spent) *
          std::pow(static_cast<double>(total) / static_cast<double>(sample), power),
      spent, sample, sample >= std::max(enough_members, total / 20)};
  const ForecastSchedule::Due due = schedule_.consider(estimate);
  if (due == ForecastSchedule::Due::nothing) return;
  call_.notifier.notice(
      fmt::format("Going by its first {}, the core of {} takes roughly {}.{}",
                  counted(members, "node"), with_commas(size_), requests_and_time(call_, estimate),
                  due == ForecastSchedule::Due::revision ? revision_note : stopping_note(call_)));
}

void announce_core(Call& call, std::size_t size) {
  OpenSource& source = call.source();
  const std::size_t saved = source.network().core_size();
  if (call.is_offline() || size <= saved) return;
  const Notifier& notifier = call.notifier;
  notifier.notice(fmt::format(
      "Adding {} to the core takes {}, depending on the lengths of their lists. Lists that are "
      "cached cost nothing.",
      counted(size - saved, "node"), cost_range(source, size - saved)));
  notifier.notice(
      proves_beside_a_core(source)
          ? fmt::format(
                "A core is unlikely to pay here: the default search proves its paths "
                "with or without one, and saves at most a part of the core's cost. To spend "
                "less on many pairs, give their batch a {}.",
                notifier.option("budget"))
          : fmt::format(
                "On the social networks that were measured, a core saved requests only over "
                "many pairs, often thousands, and some paths through it were too long. "
                "For a single batch, a {} gave shorter paths for the same requests.",
                notifier.option("budget")));
}

}  // namespace wormpath
