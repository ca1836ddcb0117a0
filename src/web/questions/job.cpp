#include "web/questions/job.hpp"

#include <algorithm>
#include <utility>

namespace wormpath::web {
namespace {

using namespace std::chrono_literals;

// A browser runs the timers of a background tab as seldom as once a minute.
constexpr auto max_time_between_polls = 90s;
constexpr auto time_to_reload = 3s;
constexpr auto first_time_slice = 250ms;
constexpr std::chrono::milliseconds longest_time_slice = 1min;
constexpr auto long_quota_wait = 1s;
// An interrupted call waits a little longer than this for its replies, and then abandons them.
constexpr auto slow_reply = 500ms;

}  // namespace

Job::Job(std::string id, Question question)
    : state_{.id = std::move(id),
             .question = std::make_shared<const Question>(std::move(question)),
             .phase = Phase::stopped} {}

JobState Job::state_for(const std::string& tab) const {
  JobState seen = state_;
  const auto watcher = watchers_.find(tab);
  if (state_.is_active() && !halt_reason_ && watcher != watchers_.end() &&
      watcher->second.stance == Watcher::Stance::stopped) {
    seen.phase = Phase::stopped;
    seen.pause = Pause::by_user_in_this_tab;
  }
  return seen;
}

int Job::rank() const {
  return (needs_store_pass_ ? 0 : 2) + (state_.question->is_study() ? 1 : 0);
}

std::size_t Job::bytes() const {
  std::size_t total =
      state_.question->key.size() + (state_.findings ? state_.findings->bytes() : 0);
  for (const auto& upload : state_.question->uploads) total += upload->bytes;
  return total;
}

void Job::start(Start how, std::uint64_t cap) {
  const bool is_going_on = state_.is_active() && !halt_reason_;
  if (is_going_on && may_fetch_) return;
  // An attempt that is still ending is followed by a new one.
  halt_reason_.reset();
  if (state_.phase != Phase::running) {
    state_.phase = Phase::queued;
    state_.activity.reset();
    needs_store_pass_ = true;
  }
  may_fetch_ = how != Start::show;
  state_.cap = cap_left_ = cap;
  time_slice_ = first_time_slice;
}

void Job::join(const std::string& tab, Time now) {
  if (state_.is_active())
    watchers_[tab] = {Watcher::Stance::watching, now + max_time_between_polls};
}

void Job::poll(const std::string& tab, Time now) {
  const auto watcher = watchers_.find(tab);
  if (watcher == watchers_.end() || watcher->second.stance != Watcher::Stance::stopped)
    join(tab, now);
}

void Job::stop(const std::string& tab) {
  if (!state_.is_active()) return;
  watchers_[tab].stance = Watcher::Stance::stopped;
  const auto is_watching = [](const auto& entry) {
    return entry.second.stance == Watcher::Stance::watching;
  };
  if (std::ranges::none_of(watchers_, is_watching)) halt(Pause::by_user);
}

void Job::leave(const std::string& tab, Time now) {
  const auto watcher = watchers_.find(tab);
  if (watcher != watchers_.end() && watcher->second.stance == Watcher::Stance::watching)
    watcher->second = {Watcher::Stance::leaving, now + time_to_reload};
}

void Job::expire_watchers(Time now) {
  const auto is_waiting = [now](const auto& entry) {
    return entry.second.stance != Watcher::Stance::stopped && entry.second.expires > now;
  };
  if (std::ranges::none_of(watchers_, is_waiting)) halt(Pause::unwatched);
}

void Job::halt(Pause reason) {
  if (state_.phase == Phase::queued) return pause(reason);
  if (state_.phase != Phase::running || halt_reason_) return;
  halt_reason_ = reason;
  cancel_.request_stop();
}

Attempt Job::begin_attempt(Time now) {
  state_.phase = Phase::running;
  state_.earlier_requests = state_.requests;
  attempt_began_ = now;
  first_request_.reset();
  gave_way_.reset();
  cancel_ = {};
  return {.budget = needs_store_pass_ ? 0 : cap_left_, .cancel = cancel_.get_token()};
}

void Job::note_activity(const Activity& activity, Time now) {
  if (!first_request_ && activity.spend.requests > 0) first_request_ = now;
  state_.activity = activity;
  state_.requests = state_.earlier_requests + activity.spend.requests;
}

void Job::note_findings(std::shared_ptr<const Findings> findings) {
  // A study that resumes goes through its earlier pairs again, and should not seem to start over.
  const StudyResult* study = findings->study();
  const bool is_catching_up =
      study != nullptr && state_.findings &&
      (study->design.end == StudyEnd::running || study->design.end == StudyEnd::stopped) &&
      findings->pair_count() < state_.findings->pair_count();
  if (!is_catching_up) state_.findings = std::move(findings);
}

void Job::give_way(Time now) {
  if (cancel_.stop_requested()) return;
  const bool waits_for_quota = state_.activity && state_.activity->quota_wait >= long_quota_wait;
  const bool has_gained_ground =
      first_request_ && now - *first_request_ >= *first_request_ - attempt_began_;
  if (!waits_for_quota && (!has_gained_ground || has_slow_replies_)) {
    if (now - attempt_began_ < time_slice_) return;
    time_slice_ = std::min(2 * time_slice_, longest_time_slice);
  }
  gave_way_ = now;
  cancel_.request_stop();
}

void Job::end_attempt(AttemptEnd end, std::optional<std::uint64_t> run_budget, Time now) {
  using Kind = AttemptEnd::Kind;
  if (gave_way_ && now - *gave_way_ >= slow_reply) has_slow_replies_ = true;
  state_.requests = state_.earlier_requests + end.requests;
  if (cap_left_ != unlimited) cap_left_ -= std::min(cap_left_, end.requests);
  state_.end = std::move(end);
  if (state_.activity) state_.activity->quota_wait = {};
  state_.phase = Phase::queued;
  switch (state_.end.kind) {
    case Kind::done: state_.phase = Phase::done; break;
    case Kind::out_of_budget: settle_out_of_budget(run_budget); break;
    case Kind::interrupted:
      // If the job did not cancel the attempt, then the whole session is being interrupted.
      if (!cancel_.stop_requested()) pause(Pause::by_user);
      break;
    case Kind::bad_input:
    case Kind::api_failed:
    case Kind::server_failed: state_.phase = Phase::failed; break;
  }
  if (halt_reason_ && state_.phase == Phase::queued) pause(*halt_reason_);
  halt_reason_.reset();
  if (!state_.is_active()) watchers_.clear();
}

void Job::settle_out_of_budget(std::optional<std::uint64_t> run_budget) {
  const bool was_store_pass = std::exchange(needs_store_pass_, false);
  if (run_budget == 0U) return pause(Pause::run_budget);
  if (!may_fetch_) return pause(Pause::store_only);
  if (was_store_pass && cap_left_ > 0) return;
  pause(run_budget && *run_budget < cap_left_ ? Pause::run_budget : Pause::cap);
}

void Job::pause(Pause reason) {
  state_.phase = Phase::stopped;
  state_.pause = reason;
  watchers_.clear();
}

}  // namespace wormpath::web
