#include "session/session_runner.hpp"

#include <algorithm>
#include <mutex>
#include <shared_mutex>
#include <utility>
#include <variant>

#include "base/stop.hpp"

namespace wormpath {
namespace {

bool uses_store(const SourceOptions& source) {
  if (const auto* graph = std::get_if<GraphSource>(&source)) return !graph->options.store.empty();
  if (const auto* function = std::get_if<FunctionOptions>(&source)) return !function->store.empty();
  return true;
}

Ending interrupted_while_waiting() {
  return {Outcome::interrupted, Stop::interrupted, "Interrupted"};
}

[[noreturn]] void fail_closed() {
  throw Error(ErrorKind::usage, "this session is closed; open a new one");
}

/// Adds an amount to a counter for as long as it lives.
class ScopedCount {
 public:
  ScopedCount(std::atomic<int>& counter, int amount) : counter_(counter), amount_(amount) {
    counter_ += amount_;
  }
  ~ScopedCount() { counter_ -= amount_; }
  ScopedCount(const ScopedCount&) = delete;
  ScopedCount& operator=(const ScopedCount&) = delete;

 private:
  std::atomic<int>& counter_;
  int amount_;
};

}  // namespace

Session::Runner::Runner(SessionOptions options)
    : state_(std::move(options), [this] {
        // Closing interrupts the running call, but not its own wait for the last replies.
        return is_interrupted(running_call_cancel_) || (closing_ && !is_storing_last_replies_) ||
               (running_call_role_ == Role::background && foreground_calls_ > 0);
      }) {
  total_.provenance = ProvenanceRecorder(state_.options, "").provenance(nullptr);
}

bool Session::Runner::belongs_to_parent() {
  return in_use_.was_held_at_fork() ||
         (last_call_depth_ != fork_depth() && uses_store(state_.options.source) &&
          state_.sources.if_open() != nullptr);
}

bool Session::Runner::is_interrupted(const std::stop_token& cancel) const {
  return cancel.stop_requested() || (state_.options.interrupted && state_.options.interrupted());
}

Summary Session::Runner::run(const CallOptions& limits, const Work& work, Role role) {
  return run_unless([&] { return role == Role::background && foreground_calls_ > 0; }, limits, work,
                    role);
}

bool Session::Runner::read(const SharedReader::Use& use, Reading reading) {
  if (belongs_to_parent()) fail_inherited();
  const std::shared_lock in_use(in_use_);
  SharedReader& shared = state_.sources.reader();
  bool was_used = false;
  const auto use_if_free = [&](SourceReader& reader, const SourceAbilities& abilities) {
    const bool needs_turn = reading == Reading::data && reader.needs_turn();
    const CallQueue::Turn turn = needs_turn ? queue_.try_turn() : nullptr;
    was_used = turn || !needs_turn;
    if (was_used) use(reader, abilities);
  };
  // Another call may open the source first, and then this one need not wait for it to end.
  const auto is_open = [&] { return shared.try_use([](auto&, auto&) {}); };
  for (;;) {
    if (closing_) fail_closed();
    if (shared.try_use(use_if_free)) return was_used;
    const Summary opening = run_unless(
        is_open, {}, [](Call& call) { call.source(); }, Role::supplement);
    if (opening.ending.stop == Stop::interrupted && !is_open()) return false;
  }
}

Remaining Session::Runner::remaining() {
  Remaining left;
  read([&](SourceReader& reader, const SourceAbilities&) { left = reader.read_quota(); });
  const Activity now = activity();
  left.spent = now.spend.requests;
  if (const std::uint64_t budget = state_.sources.budget(); budget != unlimited)
    left.budget = budget - left.spent;
  left.wait = std::max(left.wait, now.quota_wait);
  return left;
}

Summary Session::Runner::run_unless(const std::function<bool()>& is_needless,
                                    const CallOptions& limits, const Work& work, Role role) {
  if (belongs_to_parent()) fail_inherited();
  const std::shared_lock in_use(in_use_);
  last_call_depth_ = fork_depth();
  const ScopedCount counted(foreground_calls_, role == Role::background ? 0 : 1);
  const CallQueue::Turn turn =
      queue_.wait_for_turn([&] { return is_needless() || is_interrupted(limits.cancel); });
  if (!turn) {
    return {.ending = interrupted_while_waiting(),
            .provenance = ProvenanceRecorder(state_.options, limits.command).provenance(nullptr)};
  }
  if (closing_) fail_closed();
  running_call_cancel_ = limits.cancel;
  running_call_role_ = role;
  Call call(state_, limits);
  try {
    state_.activity.listen_to_call(limits.on_activity);
    work(call);
    if (OpenSource* source = state_.sources.if_open()) call.provenance.look_up_names(*source);
    release_store_locks();
    // A graph reports no spend while it works, so the listener learns of it here.
    if (!state_.activity.current().stage.empty())
      state_.activity.report_spend(state_.sources.spend(), {});
  } catch (const OpeningInterrupted&) {
    call.note_stop(Stop::interrupted);
  } catch (const StoreLockedError&) {
    // Requests may have been left open in the store's record, and would hold up later ones until
    // the source is closed. The next call opens it again.
    state_.sources.close();
    if (!is_interrupted(limits.cancel) && !closing_) {
      end_failed_call(call);
      throw;
    }
    call.note_stop(Stop::interrupted);
  } catch (const Error&) {
    // A name that seems to be unknown or hidden may in truth be the sign of a bad token, which is
    // the more useful thing to be told.
    if (call.finish().spend.requests == 0 || !credentials_were_refused()) {
      end_failed_call(call);
      throw;
    }
    call.note_stop(Stop::refused);
  } catch (...) {
    end_failed_call(call);
    throw;
  }
  Summary summary = call.finish();
  add_to_total(summary, role);
  return summary;
}

void Session::Runner::end_failed_call(Call& call) {
  try {
    release_store_locks();
  } catch (const Error&) {
    // The caller is already handling an earlier exception, which is the one to report.
  }
  Summary failed = call.finish();
  failed.ending = {Outcome::bad_input};
  add_to_total(failed, Role::question);
}

bool Session::Runner::credentials_were_refused() {
  try {
    OpenSource* source = state_.sources.if_open();
    return source != nullptr && source->oracle().finish() == Stop::refused;
  } catch (const Error&) {
    return false;  // The caller is already handling an earlier error, which is the one to report.
  }
}

void Session::Runner::add_to_total(const Summary& call, Role role) {
  const std::lock_guard lock(total_mutex_);
  total_.spend = state_.sources.spend();
  if (role == Role::background) return;
  if (role == Role::supplement) {
    if (severity(call.ending.stop) > severity(total_.ending.stop)) total_.ending = call.ending;
    return;
  }
  const Summary earlier = std::exchange(total_, call);
  total_.spend = earlier.spend;
  total_.core_seconds += earlier.core_seconds;
  total_.route_seconds += earlier.route_seconds;
}

Summary Session::Runner::summary() const {
  const std::lock_guard lock(total_mutex_);
  Summary summary = total_;
  summary.elapsed_seconds = elapsed_.seconds();
  return summary;
}

void Session::Runner::release_store_locks() {
  if (belongs_to_parent()) return;
  const std::shared_lock in_use(in_use_);
  if (!queue_.is_turn_of_this_thread()) return;
  if (OpenSource* source = state_.sources.if_open()) source->oracle().pause();
}

Ending Session::Runner::close() {
  if (belongs_to_parent()) return {};
  const std::shared_lock in_use(in_use_);
  if (!queue_.is_turn_of_this_thread()) closing_ = true;
  const CallQueue::Turn turn = queue_.wait_for_turn([&] { return is_interrupted({}); });
  if (!turn) return interrupted_while_waiting();
  running_call_cancel_ = {};
  running_call_role_ = Role::supplement;
  is_storing_last_replies_ = true;
  Summary closing;
  try {
    Call call(state_, {});
    if (OpenSource* source = state_.sources.if_open()) call.note_stop(source->oracle().finish());
    closing = call.finish();
  } catch (...) {
    state_.sources.close();
    throw;
  }
  state_.sources.close();
  add_to_total(closing, Role::supplement);
  return closing.ending;
}

}  // namespace wormpath
