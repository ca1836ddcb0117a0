#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/stopwatch.hpp"
#include "session/provenance_recorder.hpp"
#include "session/source_manager.hpp"

namespace wormpath {

/// What outlives the single calls of a session, and is used by them.
struct SessionState {
  /// `interrupted` tells whether the running call is to stop.
  SessionState(SessionOptions session_options, std::function<bool()> interrupted);

  const SessionOptions options;
  const Notifier notifier;
  ActivityTracker activity;
  SourceManager sources;
  /// When the session began, in milliseconds since 1970. Older facts came from the store.
  const std::int64_t started_ms;
  std::uint64_t inquiries_answered = 0;
};

/// One running call of a session. The code of each kind of question does its work through this: it
/// gets the data source with the call's budget applied, and records how the work ended.
class Call {
 public:
  Call(SessionState& session_state, const CallOptions& options);
  /// Lifts the call's budget from the source.
  ~Call();
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  /// Returns the source, opening it if necessary. Check the call's options before the first use.
  OpenSource& source();
  /// Returns how many more requests the call may make, or nothing if it has no budget.
  std::optional<std::uint64_t> requests_left() const;
  bool is_offline() const { return session.sources.is_offline(); }

  /// Describes the source and the budgets of this call, which decide what advice works. It opens
  /// the source if necessary.
  Circumstances circumstances();

  /// Records a reason why fetching was cut short. The most severe one decides the ending.
  void note_stop(Stop stop);
  /// Records that the API keeps failing. The user is shown `cause`, unless the data source has a
  /// better explanation.
  void note_failure(std::string cause);
  /// Sets the outcome, which an interruption or a failure of the API overrides.
  void set_outcome(Outcome outcome) { summary.ending.outcome = outcome; }
  /// Records the date of a fact that the result rests on, in milliseconds since 1970.
  void note_fact_date(std::optional<std::int64_t> date);
  void note_fact_dates(const FactDates& dates);
  /// If any of those facts is from before the session, tells the user how old the oldest is.
  void report_fact_age();

  /// Completes the summary, with the spend, the ending and the provenance, and returns it.
  Summary finish();

  SessionState& session;
  const Notifier& notifier;
  Summary summary;
  ProvenanceRecorder provenance;

 private:
  void explain_stop();
  Circumstances circumstances_of(OpenSource& source) const;

  const Spend spent_at_start_;
  /// The session's total of requests at which this call must stop.
  const std::uint64_t spend_limit_;
  const std::optional<Edges> edges_;
  const Duration abort_delay_;
  bool has_source_ = false;  ///< Whether OpenSource::begin_call has been called for this call.
  const Stopwatch elapsed_;
  std::optional<std::int64_t> oldest_fact_ms_;
};

}  // namespace wormpath
