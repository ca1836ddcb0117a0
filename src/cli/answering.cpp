#include "cli/answering.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "base/stop.hpp"
#include "cli/answer_format.hpp"
#include "cli/remarks.hpp"
#include "text/printable.hpp"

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

}  // namespace

std::vector<Inquiry> read_inquiries(Run& run) {
  std::vector<Inquiry> inquiries;
  for (NamePair& pair : read_pairs(run.settings.pairs_file, run.read_options())) {
    inquiries.push_back({std::move(pair.source), std::move(pair.target)});
  }
  return inquiries;
}

Answering answer_all(Run& run, std::span<const Inquiry> inquiries, bool plan,
                     const AnswerSink& sink) {
  const Settings& settings = run.settings;
  run.check_core_flags();
  run.open();
  Answering result;
  RouteOptions routing{.method = settings.method, .max_error = settings.max_error};
  if (const auto core = grow_core_for(run, inquiries)) {
    if (ends_run(core->stop)) return {.report = {.stop = core->stop}};
    result.core_unfinished = core->stop != Stop::none;
    if (core->inner == 0)
      routing.method = Method::exact;  // There was no seed, or no request for it.
    if (core->requests > 0) {
      run.console.say(fmt::format("Core: {}, {} in the outer ring, for {}.",
                                  counted(core->inner, "node"), with_commas(core->outer),
                                  counted(core->requests, "request")));
    }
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
  print(answers_header(settings.format));
  result.report = router.route_batch(
      inquiries,
      [&](std::size_t index, const Answer& answer) {
        if (!answer.refusal.empty() && settings.command == "path")
          throw Error(ErrorKind::usage, answer.refusal);
        if (shares_terminal) run.console.clear_bar();
        print(format_answer(settings.format, inquiries[index], answer, run.source()));
        if (run.api() != nullptr) run.api()->record_inquiry(index + 1, answer.requests);
        run.route_seconds = router.route_seconds();
        remarks.note(inquiries[index], answer);
        sink(index, answer);
      },
      batch);
  run.note(result.report.stop);
  remarks.close();
  if (result.report.audit) report_audit(run, *result.report.audit);
  return result;
}

}  // namespace wormpath::cli
