#include "web/questions/question_queue.hpp"

#include <algorithm>
#include <exception>
#include <optional>
#include <utility>

#include "web/http/guard.hpp"

namespace wormpath::web {
namespace {

constexpr std::size_t max_active_questions = 256;
constexpr std::size_t max_kept_questions = 200;
constexpr std::size_t max_kept_result_bytes = 32 << 20;
constexpr std::chrono::seconds time_between_api_retries(30);

std::optional<std::uint64_t> run_budget_of(Session& session) {
  try {
    return session.remaining().budget;
  } catch (const std::exception&) {
    return std::nullopt;  // The store is failing, which the next attempt will report.
  }
}

}  // namespace

QuestionQueue::QuestionQueue(Session& session, std::function<Time()> clock,
                             std::function<void(const std::string&)> log)
    : session_(session),
      clock_(std::move(clock)),
      log_(std::move(log)),
      worker_([this](const std::stop_token& stop) { work(stop); }),
      supervisor_([this](const std::stop_token& stop) { supervise(stop); }) {}

Watch QuestionQueue::submit(Question question, Start how, std::uint64_t cap,
                            const std::string& tab) {
  const bool is_script = question.kind == Question::Kind::script_path;
  const std::lock_guard lock(mutex_);
  auto entry = std::ranges::find_if(entries_, [&](const Entry& each) {
    return !is_script && each.job.state().question->key == question.key;
  });
  const bool is_new = entry == entries_.end();
  if (is_new || how == Start::resume) {
    const bool was_active = !is_new && entry->job.state().is_active();
    if (!was_active && active_count() >= max_active_questions)
      throw Refusal(Ground::busy, "Too many questions are waiting. Try again in a moment.");
    if (is_new) {
      entry = entries_.insert(entries_.begin(), {.job = Job(random_token(), std::move(question)),
                                                 .is_pinned = is_script});
    }
    if (!was_active) entry->arrival = ++arrivals_;
    entry->job.start(how, cap);
  }
  entries_.splice(entries_.begin(), entries_, entry);
  entry->job.join(tab, clock_());
  review();
  evict();
  changed_.notify_all();
  return {entries_.front().job.state().id, tab};
}

JobState QuestionQueue::poll(const Watch& watch, std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  entry_for(watch.id).job.poll(watch.tab, clock_());
  JobState seen;
  changed_.wait_for(lock, patience, [&] {
    seen = entry_for(watch.id).job.state_for(watch.tab);
    return !seen.is_active();
  });
  return seen;
}

void QuestionQueue::stop(const Watch& watch) {
  const std::lock_guard lock(mutex_);
  entry_for(watch.id).job.stop(watch.tab);
}

void QuestionQueue::leave(const Watch& watch) {
  const std::lock_guard lock(mutex_);
  entry_for(watch.id).job.leave(watch.tab, clock_());
}

JobState QuestionQueue::state(const std::string& id) {
  const std::lock_guard lock(mutex_);
  return entry_for(id).job.state();
}

void QuestionQueue::release(const Watch& watch) {
  const std::lock_guard lock(mutex_);
  Entry& entry = entry_for(watch.id);
  entry.is_pinned = false;
  entry.job.halt(Pause::unwatched);
  evict();
}

QuestionQueue::Entry& QuestionQueue::entry_for(const std::string& id) {
  const auto found =
      std::ranges::find_if(entries_, [&](const Entry& each) { return each.job.state().id == id; });
  if (found != entries_.end()) return *found;
  throw Refusal(Ground::question_gone, "The server no longer has this question. Ask it again.");
}

QuestionQueue::Entry* QuestionQueue::next_in_line() {
  const auto place = [](const Entry& entry) { return std::pair(entry.job.rank(), entry.arrival); };
  Entry* next = nullptr;
  for (Entry& entry : entries_) {
    if (entry.job.state().phase != Phase::queued) continue;
    if (next == nullptr || place(entry) < place(*next)) next = &entry;
  }
  return next;
}

std::size_t QuestionQueue::active_count() const {
  return static_cast<std::size_t>(std::ranges::count_if(
      entries_, [](const Entry& entry) { return entry.job.state().is_active(); }));
}

/// Stops the jobs that nobody watches, and asks the running one to give way if it should.
void QuestionQueue::review() {
  const Time now = clock_();
  for (Entry& entry : entries_) entry.job.expire_watchers(now);
  const Entry* next = next_in_line();
  for (Entry& entry : entries_) {
    Job& job = entry.job;
    if (next != nullptr && job.state().phase == Phase::running && next->job.rank() < job.rank())
      job.give_way(now);
  }
}

/// Keeps the most recently used results that fit, and always the latest. A script's job is not
/// kept, since nothing can ask for it again.
void QuestionQueue::evict() {
  std::size_t kept = 0;
  std::size_t bytes = 0;
  entries_.remove_if([&](const Entry& entry) {
    const JobState& state = entry.job.state();
    if (entry.is_pinned || state.is_active()) return false;
    if (state.question->kind == Question::Kind::script_path) return true;
    bytes += entry.job.bytes();
    return ++kept > 1 && (kept > max_kept_questions || bytes > max_kept_result_bytes);
  });
}

void QuestionQueue::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return next_in_line() != nullptr; }) &&
         !stop.stop_requested()) {
    Entry& entry = *next_in_line();
    if (active_count() == 1) entry.job.skip_store_pass();
    run(entry.job, lock, stop);
    // A result that has just arrived is the last that should be evicted.
    entries_.splice(entries_.begin(), entries_,
                    std::ranges::find_if(entries_, [&](Entry& each) { return &each == &entry; }));
    changed_.notify_all();
  }
}

/// Makes one attempt at a job, without holding the lock meanwhile.
void QuestionQueue::run(Job& job, std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
  Attempt attempt = job.begin_attempt(clock_());
  attempt.on_activity = [&](const Activity& activity) {
    const std::lock_guard guard(mutex_);
    job.note_activity(activity, clock_());
  };
  attempt.on_findings = [&](std::shared_ptr<const Findings> findings) {
    const std::lock_guard guard(mutex_);
    job.note_findings(std::move(findings));
  };
  const std::shared_ptr<const Question> question = job.state().question;
  // A script may ask in a loop, and a service can ban whoever keeps sending a refused token.
  attempt.retries_api = attempt.budget > 0 && (question->kind != Question::Kind::script_path ||
                                               clock_() >= next_api_retry_);
  if (attempt.retries_api) next_api_retry_ = clock_() + time_between_api_retries;
  lock.unlock();
  AttemptEnd end;
  {
    const std::stop_callback halt_with_worker(stop, [&] {
      const std::lock_guard guard(mutex_);
      job.halt(Pause::by_user);
    });
    end = make_attempt(session_, *question, attempt);
  }
  if (!end.details.empty()) log_(end.details);
  const std::optional<std::uint64_t> run_budget = run_budget_of(session_);
  lock.lock();
  job.end_attempt(std::move(end), run_budget, clock_());
}

void QuestionQueue::supervise(const std::stop_token& stop) {
  constexpr std::chrono::milliseconds interval(100);
  std::condition_variable_any never_notified;
  std::unique_lock lock(mutex_);
  while (!never_notified.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); }))
    review();
}

}  // namespace wormpath::web
