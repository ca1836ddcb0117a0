#include "cli/answering.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "base/stop.hpp"
#include "base/stopwatch.hpp"
#include "cli/answer_format.hpp"
#include "cli/avoidance.hpp"
#include "cli/remarks.hpp"
#include "wormpath/text.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace wormpath::cli {
namespace {

/// Without --seed, the first source that will do is the seed.
std::optional<CoreReport> grow_core_for(Run& run, std::span<const Inquiry> inquiries) {
  for (const Inquiry& inquiry : inquiries) {
    try {
      const auto core = run.grow_core(inquiry.source);
      if (!core || !core->seed_failed || !run.settings.seed.empty()) return core;
    } catch (const Error& error) {
      if (error.kind() != ErrorKind::seed || !run.settings.seed.empty()) throw;
    }
  }
  return inquiries.empty() ? std::nullopt : std::optional(CoreReport{});
}

Record record_of(const Estimate& estimate) {
  return {{"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
}

void report_audit(Run& run, const AuditReport& audit) {
  const bool any = audit.judged > 0;
  run.summary_fields["audit"] = {{"sampled", audit.sampled},
                                 {"solved", audit.solved},
                                 {"judged", audit.judged},
                                 {"requests", audit.requests},
                                 {"exact_share", any ? record_of(audit.exact_share) : Record()},
                                 {"mean_error", any ? record_of(audit.mean_error) : Record()}};
  std::string line =
      fmt::format("Audit: solved {} of {} exactly, for {}.", with_commas(audit.solved),
                  counted(audit.sampled, "random pair"), counted(audit.requests, "request"));
  if (any) {
    line += fmt::format(
        " {}{:.1f}% of the answers were shortest (95% confidence interval {:.1f} to {:.1f}%); "
        "mean error {:.3f} hops ({:.3f} to {:.3f}).",
        audit.solved < audit.judged ? "At most " : "", 100 * audit.exact_share.value,
        100 * audit.exact_share.low, 100 * audit.exact_share.high, audit.mean_error.value,
        audit.mean_error.low, audit.mean_error.high);
  }
  if (audit.solved < audit.judged) {
    line += fmt::format(" The intervals allow for {} that could not be proven.",
                        counted(audit.judged - audit.solved, "pair"));
  }
  if (audit.judged < audit.sampled)
    line += " The others had no path to judge, or came after the budget.";
  run.console.say(line);
}

std::string format_at_once(Run& run, const Inquiry& inquiry, const Answer& answer) {
  if (run.api() == nullptr) return format_answer(run, inquiry, answer);
  const Snapshot snapshot = run.api()->snapshot();
  return format_answer(run, inquiry, answer);
}

/// Where names take a request of their own, answers wait a little, so that many share one.
class NameQueue {
 public:
  NameQueue(Run& run, AnswerSink deliver) : run_(run), deliver_(std::move(deliver)) {}

  void add(std::size_t index, const Answer& answer) {
    note_unnamed(answer.path);
    if (answer.all) {
      std::ranges::for_each(answer.all->paths, [&](const auto& path) { note_unnamed(path); });
      for (const PathSet::Waypoint& waypoint : shown_waypoints(*answer.all))
        note_unnamed({waypoint.node});
    }
    if (unnamed_.empty()) return deliver_(index, answer);
    if (waiting_.empty()) waited_ = {};
    waiting_.emplace_back(index, answer);
    constexpr double longest_wait_seconds = 30;
    const std::size_t room = run_.api()->endpoint().config().profiles.most;
    if (unnamed_.size() + 2 * answer.path.size() > room || waited_.seconds() > longest_wait_seconds)
      flush();
  }

  void flush() {
    if (waiting_.empty()) return;
    const std::uint64_t before = run_.source().spend().requests;
    run_.source().fetch_profiles(std::vector(unnamed_.begin(), unnamed_.end()));
    unnamed_.clear();
    waiting_.front().second.requests += run_.source().spend().requests - before;
    for (const auto& [index, answer] : std::exchange(waiting_, {})) deliver_(index, answer);
  }

 private:
  void note_unnamed(const std::vector<Node>& path) {
    for (const Node node : path) {
      if (run_.source().lacks_name(node)) unnamed_.insert(node);
    }
  }

  Run& run_;
  AnswerSink deliver_;
  std::vector<std::pair<std::size_t, Answer>> waiting_;
  std::unordered_set<Node> unnamed_;
  Stopwatch waited_;
};

}  // namespace

std::vector<Inquiry> read_inquiries(Run& run) {
  std::vector<Inquiry> inquiries;
  try {
    for (NamePair& pair : read_pairs(run.settings.pairs_file, run.read_options()))
      inquiries.push_back({std::move(pair.source), std::move(pair.target)});
  } catch (const Error& error) {
    if (run.settings.command != "batch" || error.option() != "delimiter") throw;
    throw Error(error.kind(), std::string(error.what()) +
                                  ". For one name a line, add --from ID, --to ID or --among");
  }
  return inquiries;
}

Answering answer_all(Run& run, std::span<const Inquiry> inquiries, bool plan,
                     const AnswerSink& sink) {
  const Settings& settings = run.settings;
  run.check_core_flags();
  if (settings.max_paths && !settings.all)
    throw Error(ErrorKind::usage, "--max-paths goes with --all");
  if (settings.all && ((settings.method != Method::automatic && settings.method != Method::exact) ||
                       settings.max_error > 0U))
    throw Error(ErrorKind::usage,
                "--all takes exact search; leave out --max-error, and --method e, h or m");
  Avoidance avoidance(run);
  run.open();
  Answering result;
  RouteOptions routing{.method = settings.method,
                       .max_error = settings.max_error,
                       .all_paths = settings.all,
                       .max_paths = settings.max_paths.value_or(RouteOptions{}.max_paths)};
  if (const auto core = grow_core_for(run, inquiries)) {
    if (ends_run(core->stop)) return {.report = {.stop = core->stop}};
    result.unfinished = core->stop != Stop::none;
    if (core->inner == 0)
      routing.method = Method::exact;  // There was no seed, or no request for it.
    if (core->requests > 0) {
      run.console.say(fmt::format("Core: {}, {} in the outer ring, for {}.",
                                  counted(core->inner, "node"), with_commas(core->outer),
                                  counted(core->requests, "request")));
    }
  }
  const bool is_single = settings.command == "path";
  const Stop unavoided = avoidance.apply(is_single ? std::vector{settings.node, settings.target}
                                                   : std::vector<std::string>());
  if (unavoided != Stop::none) {
    run.note(unavoided);
    run.console.say("Nothing is answered until all the names to avoid have been looked up.");
    return {{.stop = unavoided}, true};
  }
  BatchOptions batch{.audit = settings.audit.value_or(0)};
  if (plan && settings.budget && !settings.offline && routing.method == Method::automatic &&
      !routing.max_error) {
    batch.budget = *settings.budget - run.source().spend().requests;
  }
  if (inquiries.empty()) routing.method = Method::exact;
  Router router(run.network(), routing);
  const bool shares_terminal = isatty(STDOUT_FILENO) != 0;
  Remarks remarks(run);
  print(answers_header(run));
  NameQueue queue(run, [&](std::size_t index, const Answer& answer) {
    if (!answer.refusal.empty() && is_single) throw Error(ErrorKind::usage, answer.refusal);
    if (shares_terminal) run.console.clear_bar();
    print(format_at_once(run, inquiries[index], answer));
    if (run.api() != nullptr) run.api()->record_inquiry(index + 1, answer.requests);
    run.route_seconds = router.route_seconds();
    remarks.note(inquiries[index], answer);
    result.unfinished =
        result.unfinished || (answer.all && !answer.all->complete && answer.stop != Stop::none);
    sink(index, answer);
  });
  result.report = router.route_batch(
      inquiries, [&](std::size_t index, const Answer& answer) { queue.add(index, answer); }, batch);
  queue.flush();
  run.note(result.report.stop);
  remarks.close();
  if (result.report.audit) report_audit(run, *result.report.audit);
  return result;
}

}  // namespace wormpath::cli
