#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <stop_token>

#include "base/fork.hpp"
#include "base/stopwatch.hpp"
#include "session/call.hpp"
#include "session/call_queue.hpp"

namespace wormpath {

/// Runs the calls of a session one at a time, handles their cancellation, and adds up their
/// summaries. It knows nothing about what the calls do.
class Session::Runner {
 public:
  using Work = std::function<void(Call&)>;
  /// Says what a call means for the session's summary.
  enum class Role : std::uint8_t {
    question,    ///< Its ending and its other results replace those of the call before.
    supplement,  ///< It serves an earlier result, so it adds only its spend and any severe stop.
    /// It adds only its spend, and is interrupted as soon as a call of another role runs or waits.
    background,
  };

  /// Says what `read` is to use. The description of a source never needs a turn.
  enum class Reading : std::uint8_t { description, data };

  explicit Runner(SessionOptions options);

  /// Waits for a turn, does the work and returns its summary. If the call is cancelled while it
  /// waits, the work is never started. Throws Error if the session is closed, or belongs to the
  /// parent process.
  Summary run(const CallOptions& limits, const Work& work, Role role = Role::question);
  /// Calls `use` without waiting for a turn, after opening the source if necessary. Returns false
  /// if it could not, because the opening was interrupted or the reader needs a turn that is taken.
  /// Throws Error as `run` does.
  bool read(const SharedReader::Use& use, Reading reading = Reading::data);
  /// Returns the state of the budget and the rate limits.
  Remaining remaining();

  /// Whether this process is a forked child that must neither use nor destroy the session. That is
  /// so if, at the fork, the session had a store open or a thread was in one of its calls.
  bool belongs_to_parent();
  /// A session that belongs to the parent process counts as closed.
  bool is_closed() { return closing_ || belongs_to_parent(); }
  Activity activity() const { return state_.activity.current(); }
  Summary summary() const;
  void release_store_locks();
  Ending close();

 private:
  /// Implements `run`. The call stops waiting for its turn once `is_needless` returns true.
  Summary run_unless(const std::function<bool()>& is_needless, const CallOptions& limits,
                     const Work& work, Role role);
  bool is_interrupted(const std::stop_token& cancel) const;
  /// Whether the API has refused the credentials, judging by all of its replies so far.
  bool credentials_were_refused();
  /// Releases the locks of a call that has thrown, and adds its spend to the total.
  void end_failed_call(Call& call);
  void add_to_total(const Summary& call, Role role);

  ForkAwareMutex in_use_;  ///< Every thread that uses `queue_` holds this shared.
  /// The `fork_depth` of the process that made the last call.
  std::atomic<std::uint32_t> last_call_depth_ = fork_depth();
  CallQueue queue_;
  std::atomic<bool> closing_ = false;
  /// How many calls are running or waiting, apart from those of Role::background.
  std::atomic<int> foreground_calls_ = 0;
  /// These three belong to the thread that has the turn.
  std::stop_token running_call_cancel_;
  Role running_call_role_ = Role::question;
  bool is_storing_last_replies_ = false;
  SessionState state_;

  const Stopwatch elapsed_;
  mutable ForkSafeMutex total_mutex_;
  Summary total_;
};

}  // namespace wormpath
