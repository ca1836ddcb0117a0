#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <stop_token>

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
    question,    ///< Its ending and findings replace those of the call before.
    supplement,  ///< It serves an earlier result, so it adds only its spend and any severe stop.
  };

  explicit Runner(SessionOptions options);

  /// Waits for a turn, does the work and returns its summary. If the call is cancelled while it
  /// waits, the work is never started. Throws Error if the session is closed.
  Summary run(const CallOptions& limits, const Work& work, Role role = Role::question);

  bool is_closed() const { return closing_; }
  Activity activity() const { return state_.activity.current(); }
  Summary summary() const;
  void release_store_locks();
  Ending close();

 private:
  bool is_interrupted(const std::stop_token& cancel) const;
  /// Whether the API has refused the credentials, judging by all of its replies so far.
  bool credentials_were_refused();
  void add_to_total(const Summary& call, Role role);

  CallQueue queue_;
  std::atomic<bool> closing_ = false;
  /// These two belong to the thread that has the turn.
  std::stop_token running_call_cancel_;
  bool is_storing_last_replies_ = false;
  SessionState state_;

  const Stopwatch elapsed_;
  mutable std::mutex total_mutex_;
  Summary total_;
};

}  // namespace wormpath
