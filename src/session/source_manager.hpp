#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "session/activity_tracker.hpp"
#include "session/notifier.hpp"
#include "session/open_source.hpp"
#include "session/reading/shared_reader.hpp"
#include "session/spend_arithmetic.hpp"

namespace wormpath {

/// Thrown out of the opening of a source, which has no other way to stop early.
struct OpeningInterrupted {};

/// Opens a session's data source (an API, a function or a graph) when it is needed, and connects
/// its callbacks to the session. The source can be closed and opened again, as `forget` requires;
/// the spend and the budget carry over.
class SourceManager {
 public:
  /// Everything that is passed by reference must outlive the manager. Throws Error for a bad rate.
  SourceManager(const SessionOptions& options, const Notifier& notifier, ActivityTracker& activity,
                std::function<bool()> interrupted);

  /// Returns the source, opening it if necessary. Throws Error or OpeningInterrupted.
  OpenSource& open();
  /// Returns null if the source is not open.
  OpenSource* if_open() { return source_ ? &*source_ : nullptr; }
  /// Opens the store separately and offline, as `forget` needs it. Close the source first.
  OpenSource open_offline();
  /// Closes the source, without waiting for replies that are still on their way.
  void close();
  /// Describes the source under the session's options. The members about one call are not set.
  Circumstances circumstances_of(OpenSource& source) const;
  /// Any thread may use the result, also during a call.
  SharedReader& reader() { return reader_; }

  /// Returns what has been spent since the session began.
  Spend spend() const;
  /// Returns the budget of the whole session, which may be `unlimited`.
  std::uint64_t budget() const;
  bool is_offline() const;
  /// Returns the store that the options name, which may be empty.
  std::string store_path() const;
  /// Returns the source's `max_age`. A graph has none.
  std::optional<std::chrono::milliseconds> max_age() const;
  /// Lets the data source that is open make requests until the session has spent `total`, within
  /// its budget.
  void limit_spend(std::uint64_t total);

  /// Returns the least time in which the limits that an API has announced allow that many further
  /// requests. It is zero for other sources.
  double announced_seconds_for(double requests);

  /// Passes the network's progress to `observer` as well, until this is called with null.
  void observe_progress(std::function<void(const Progress&)> observer) {
    observer_ = std::move(observer);
  }
  /// Sets whether searches report their best path so far, which costs a lookup of names each time.
  void report_searches(bool enabled) { reports_searches_ = enabled; }

  /// Returns the source's options, with the session's callbacks and the budget that is left.
  SourceOptions connected_options();
  /// Returns options for a Network that reports to the session.
  NetworkOptions network_options();

 private:
  const SessionOptions& options_;
  const Notifier& notifier_;
  ActivityTracker& activity_;
  std::function<bool()> interrupted_;
  std::function<void(const Progress&)> observer_;
  Spend spent_earlier_;  ///< By the sources that have been closed.
  bool has_been_open_ = false;
  bool reports_searches_ = false;
  std::optional<OpenSource> source_;
  SharedReader reader_;  ///< It reads `source_`, so it is destroyed first.
};

}  // namespace wormpath
