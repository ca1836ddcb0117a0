#include <optional>

#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/result_files.hpp"

namespace wormpath::cli {

void path_command(Invocation& run) {
  const Settings& settings = run.settings;
  if (settings.node.empty() || settings.target.empty())
    throw Error(ErrorKind::usage, "SOURCE and TARGET must not be empty");
  std::optional<ReportOutput> report;
  if (!settings.report.empty()) report.emplace(settings, ReportKind::path);
  const PathCall call = path_call(settings, run.console);

  const PathResult result = run.start_session().path({settings.node, settings.target}, call);

  if (result.circumstances)
    run.console.print(format_answers_header(*result.circumstances, settings.format));
  if (!result.answered) return;
  const InquiryResult& answered = *result.answered;
  run.print_answer(answered);
  if (result.summary.audit) run.console.say(describe_audit(*result.summary.audit));
  // CSV has no column for the explanation.
  if (const std::string why = explain(answered); settings.format == Format::csv && !why.empty())
    run.console.say("Why: " + why + ".");
  if (!report) return;
  run.write_report(*report,
                   [&](const ReportOptions& options) { return path_report(answered, options); });
}

}  // namespace wormpath::cli
