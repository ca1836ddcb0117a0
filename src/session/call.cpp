#include "session/call.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/stop.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

std::int64_t unix_ms_now() {
  using namespace std::chrono;
  return floor<milliseconds>(system_clock::now().time_since_epoch()).count();
}

// Somebody who cancels one call is waiting to make the next, so it ends within a second.
Duration abort_delay_for(const CallOptions& options) {
  return options.cancel.stop_possible() ? std::chrono::milliseconds(600)
                                        : Dispatcher::usual_abort_delay;
}

std::uint64_t saturating_sum(std::uint64_t a, std::uint64_t b) {
  return a + std::min(b, unlimited - a);
}

}  // namespace

SessionState::SessionState(SessionOptions session_options, std::function<bool()> interrupted)
    : options(std::move(session_options)),
      notifier(options),
      activity(options.on_activity),
      sources(options, notifier, activity, std::move(interrupted)),
      started_ms(unix_ms_now()) {}

Call::Call(SessionState& session_state, const CallOptions& options)
    : session(session_state),
      notifier(session.notifier),
      provenance(session.options, options.command),
      spent_at_start_(session.sources.spend()),
      spend_limit_(
          std::min(session.sources.budget(),
                   saturating_sum(spent_at_start_.requests, options.budget.value_or(unlimited)))),
      edges_(options.edges),
      abort_delay_(abort_delay_for(options)) {
  session.activity.reset();
}

Call::~Call() {
  session.sources.limit_spend(unlimited);
  session.sources.report_searches(false);
  session.activity.settle(session.sources.spend());
}

OpenSource& Call::source() {
  OpenSource& source = session.sources.open();
  if (!has_source_) source.begin_call(edges_, abort_delay_);
  has_source_ = true;
  session.sources.limit_spend(spend_limit_);
  return source;
}

std::optional<std::uint64_t> Call::requests_left() const {
  if (spend_limit_ == unlimited) return std::nullopt;
  return spend_limit_ - session.sources.spend().requests;
}

Circumstances Call::circumstances() {
  return circumstances_of(source());
}

Circumstances Call::circumstances_of(OpenSource& source) const {
  // Facts that expire sooner than this may be stale again by the time that a run is repeated.
  constexpr std::chrono::hours shortest_resumable_age(1);
  const SourceManager& sources = session.sources;
  Circumstances how = sources.circumstances_of(source);
  how.has_call_budget = spend_limit_ < sources.budget();
  how.repeating_is_futile =
      how.has_call_budget
          ? spend_limit_ == spent_at_start_.requests
          : sources.budget() == 0 ||
                sources.max_age().value_or(shortest_resumable_age) < shortest_resumable_age;
  return how;
}

void Call::note_stop(Stop stop) {
  summary.ending.stop = more_severe(summary.ending.stop, stop);
}

void Call::note_failure(std::string cause) {
  note_stop(Stop::unavailable);
  summary.ending.message = std::move(cause);
}

void Call::note_fact_date(std::optional<std::int64_t> date) {
  provenance.note_fact_date(date);
  if (date && *date < oldest_fact_ms_.value_or(session.started_ms)) oldest_fact_ms_ = date;
}

void Call::note_fact_dates(const FactDates& dates) {
  note_fact_date(dates.oldest);
  note_fact_date(dates.newest);
}

void Call::report_fact_age() {
  if (!oldest_fact_ms_) return;
  const double age = static_cast<double>(unix_ms_now() - *oldest_fact_ms_) / 1000;
  summary.oldest_fact_seconds = age;
  notifier.notice(fmt::format(
      "This rests on stored facts up to {} old; {} PERIOD fetches older ones again{}.",
      readable_time(age), notifier.option("max_age"), circumstances().refetching_note()));
}

Summary Call::finish() {
  summary.spend = spend_between(spent_at_start_, session.sources.spend());
  summary.modelled = std::holds_alternative<GraphSource>(session.options.source);
  summary.elapsed_seconds = elapsed_.seconds();
  summary.provenance = provenance.provenance(session.sources.if_open());
  explain_stop();
  return summary;
}

void Call::explain_stop() {
  Ending& ending = summary.ending;
  if (ending.stop == Stop::none) return;
  OpenSource* source = session.sources.if_open();
  const Circumstances how = source != nullptr ? circumstances_of(*source) : Circumstances{};
  const bool keeps_lists = how.keeps_lists && !how.repeating_is_futile;
  if (ending.stop == Stop::refused || ending.stop == Stop::unavailable) {
    const std::string failure = source != nullptr ? source->oracle().failure() : "";
    if (!failure.empty()) ending.message = notifier.respell(failure);
    if (ending.message.empty()) ending.message = "the API keeps failing";
    // An API that has failed makes no more requests until it is opened again.
    if (source != nullptr && source->api() != nullptr && how.lifetime == SourceLifetime::many_calls)
      ending.message += ". To try again, open the network again";
    ending.outcome = Outcome::api_failed;
    ending.can_resume = keeps_lists && session.sources.spend().queries > 1;
  } else if (ending.stop == Stop::interrupted) {
    ending = {Outcome::interrupted, ending.stop, "Interrupted", keeps_lists};
  } else if (ending.outcome == Outcome::unfinished && ending.stop == Stop::budget) {
    const bool is_renewed = how.has_call_budget || how.lifetime == SourceLifetime::one_run;
    ending.can_resume = keeps_lists && is_renewed;
    ending.message = "The budget is spent";
    if (!ending.can_resume) ending.message += "; " + how.budget_advice();
  } else if (ending.outcome == Outcome::unfinished) {
    ending.message =
        fmt::format("The store does not hold enough; run without {} to fetch the rest{}",
                    notifier.option("offline"), how.reopening_note());
  }
}

}  // namespace wormpath
