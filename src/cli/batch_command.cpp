#include <optional>
#include <utility>

#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/result_files.hpp"

namespace wormpath::cli {
namespace {

void check_question_flags(const Settings& settings) {
  const int kinds = static_cast<int>(!settings.from.empty()) +
                    static_cast<int>(!settings.to.empty()) + static_cast<int>(settings.among);
  if (kinds > 1) throw Error(ErrorKind::usage, "choose one of --from, --to and --among");
  if (!settings.matrix.empty() && !settings.among)
    throw Error(ErrorKind::usage, "--matrix goes with --among");
}

std::vector<Inquiry> read_batch_pairs(const std::string& path, const FileLayout& layout) {
  try {
    return read_pair_file(path, layout);
  } catch (const Error& error) {
    if (error.option() != "delimiter") throw;
    throw Error(error.kind(), std::string(error.what()) +
                                  ". For one name a line, add --from ID, --to ID or --among");
  }
}

/// Reads the whole input file, and only then starts the session, so that a bad line costs no
/// request.
BatchResult ask(Invocation& run, const BatchCall& call) {
  const Settings& settings = run.settings;
  const FileLayout layout = file_layout(settings, run.console);
  if (!settings.among && settings.from.empty() && settings.to.empty()) {
    const std::vector<Inquiry> pairs = read_batch_pairs(settings.pairs_file, layout);
    return run.start_session().batch(pairs, call);
  }
  const std::vector<std::string> names = read_name_file(settings.pairs_file, layout);
  Session& session = run.start_session();
  if (settings.among) return session.among(names, call);
  return settings.to.empty() ? session.paths_from(settings.from, names, call)
                             : session.paths_to(settings.to, names, call);
}

}  // namespace

void batch_command(Invocation& run) {
  const Settings& settings = run.settings;
  check_question_flags(settings);
  std::optional<ReportOutput> report;
  if (!settings.report.empty())
    report.emplace(settings, settings.among ? ReportKind::among : ReportKind::batch);
  std::optional<OutputFile> matrix;
  if (!settings.matrix.empty()) matrix.emplace(settings.matrix, "--matrix", settings);

  bool has_header = false;
  const auto print_header = [&](const Circumstances& circumstances) {
    if (!std::exchange(has_header, true))
      run.console.print(format_answers_header(circumstances, settings.format));
  };
  BatchReportBuilder report_builder;
  const auto show = [&](const InquiryResult& answered) {
    print_header(*answered.circumstances);
    run.print_answer(answered);
    if (report) report_builder.add(answered);
  };
  const BatchResult result = ask(run, {path_call(settings, run.console), show});

  if (result.circumstances) print_header(*result.circumstances);
  const Summary& summary = result.summary;
  if (!summary.answers || (summary.answers->total() == 0 && result.inquiries > 0)) return;
  if (summary.audit) run.console.say(describe_audit(*summary.audit));
  for (const std::string& line : describe_counts(*summary.answers)) run.console.say(line);
  if (report) {
    run.write_report(*report, [&](const ReportOptions& options) {
      return report_builder.finish(result, options);
    });
  }
  if (matrix && result.distances) matrix->write_whole(format_distances(*result.distances));
}

}  // namespace wormpath::cli
