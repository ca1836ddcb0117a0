// The life of one question on the server. QuestionQueue owns the jobs, and guards them with its
// mutex.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "web/questions/attempt.hpp"

namespace wormpath::web {

using Time = std::chrono::steady_clock::time_point;

enum class Phase : std::uint8_t { queued, running, done, stopped, failed };

/// Why a question is in Phase::stopped.
enum class Pause : std::uint8_t {
  by_user,
  by_user_in_this_tab,  ///< It goes on for another tab that asks the same question.
  unwatched,
  cap,
  run_budget,
  store_only,  ///< It was asked not to spend, and the store does not hold enough.
};

/// How a request asks for a question.
enum class Start : std::uint8_t {
  ask,     ///< A new question runs, and a known one is left as it is.
  show,    ///< A new question is answered from the store alone, and a known one is left as it is.
  resume,  ///< The question runs, also if it has stopped, failed or finished before.
};

/// All that a tab is told about a job. It is a copy, which needs no lock.
struct JobState {
  std::string id{};
  std::shared_ptr<const Question> question{};
  Phase phase = Phase::queued;
  Pause pause = Pause::by_user;
  std::uint64_t requests = 0;  ///< The requests of all attempts.
  /// The requests of the attempts before the latest one.
  std::uint64_t earlier_requests = 0;
  std::uint64_t cap = 0;  ///< The most requests from the latest start on. It may be `unlimited`.
  std::optional<Activity> activity{};
  std::shared_ptr<const Findings> findings{};
  AttemptEnd end{};  ///< How the latest attempt ended.

  bool is_active() const { return phase == Phase::queued || phase == Phase::running; }
};

/// A question with its progress, and the tabs that are watching it. It runs only while one is.
class Job {
 public:
  Job(std::string id, Question question);

  const JobState& state() const { return state_; }
  /// Returns the state, in which the job is stopped if that tab has stopped it.
  JobState state_for(const std::string& tab) const;
  /// Jobs of a lower rank run first. Reading the store comes before fetching, which may wait long
  /// for quota, and a path comes before a study.
  int rank() const;
  /// Returns about how much memory the job keeps in use.
  std::size_t bytes() const;

  /// Queues the job, unless it is active already.
  void start(Start how, std::uint64_t cap);
  /// Counts the tab as watching, also if it has stopped the job before.
  void join(const std::string& tab, Time now);
  /// Counts the tab as watching, unless it has stopped the job.
  void poll(const std::string& tab, Time now);
  /// Stops the job, unless another tab is watching it.
  void stop(const std::string& tab);
  /// Gives a tab that is closing or reloading a few seconds to come back.
  void leave(const std::string& tab, Time now);
  /// Stops the job if no tab has polled it for too long.
  void expire_watchers(Time now);

  /// Lets a job that may fetch do so at once, without first trying the store alone.
  void skip_store_pass() { needs_store_pass_ = needs_store_pass_ && !may_fetch_; }
  /// Marks the job as running, and returns the limits of its attempt.
  Attempt begin_attempt(Time now);
  void note_activity(const Activity& activity, Time now);
  void note_findings(std::shared_ptr<const Findings> findings);
  /// Interrupts the attempt for a job of a lower rank, unless that would waste most of its time.
  /// The job is then queued again, and its next attempt first redoes its work from the store.
  void give_way(Time now);
  /// `run_budget` is what is left of the budget of the whole session.
  void end_attempt(AttemptEnd end, std::optional<std::uint64_t> run_budget, Time now);
  /// Stops the job, whoever is watching it.
  void halt(Pause reason);

 private:
  struct Watcher {
    enum class Stance : std::uint8_t { watching, leaving, stopped };
    Stance stance = Stance::watching;
    Time expires{};
  };

  void settle_out_of_budget(std::optional<std::uint64_t> run_budget);
  void pause(Pause reason);

  JobState state_;
  std::map<std::string, Watcher> watchers_;
  bool may_fetch_ = false;
  bool needs_store_pass_ = false;
  std::uint64_t cap_left_ = 0;
  std::stop_source cancel_;
  std::optional<Pause> halt_reason_;  ///< Set if the running attempt is to be the last.
  Time attempt_began_{};
  std::optional<Time> first_request_;  ///< When the attempt got beyond what the store has.
  std::optional<Time> gave_way_;       ///< When the attempt was interrupted for another job.
  /// Whether giving way has abandoned a slow reply, which then had to be requested again.
  bool has_slow_replies_ = false;
  /// How long an attempt may run before it gives way at a cost. It doubles each time.
  std::chrono::milliseconds time_slice_{0};
};

}  // namespace wormpath::web
