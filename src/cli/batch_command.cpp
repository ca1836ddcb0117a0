#include <optional>
#include <span>
#include <utility>

#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/result_files.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath::cli {
namespace {

void check_question_flags(const Settings& settings) {
  const int kinds = static_cast<int>(!settings.from.empty()) +
                    static_cast<int>(!settings.to.empty()) + static_cast<int>(settings.among);
  if (kinds > 1) throw Error(ErrorKind::usage, "choose one of --from, --to and --among");
  if (!settings.matrix.empty() && !settings.among)
    throw Error(ErrorKind::usage, "--matrix goes with --among");
  if (settings.keep_columns && settings.among)
    throw Error(ErrorKind::usage,
                "--keep-columns needs an answer for each row, which --among does not give");
  if (settings.keep_columns && settings.format == Format::text)
    throw Error(ErrorKind::usage, "--keep-columns goes with --format csv or --format jsonl");
}

bool asks_for_pairs(const Settings& settings) {
  return !settings.among && settings.from.empty() && settings.to.empty();
}

BatchInput read_input(Invocation& run) {
  const Settings& settings = run.settings;
  const FileLayout layout = file_layout(settings, run.console);
  const OtherColumns others = settings.keep_columns ? OtherColumns::keep : OtherColumns::skip;
  if (!asks_for_pairs(settings)) return read_name_input(settings.pairs_file, layout, others);
  try {
    return read_pair_input(settings.pairs_file, layout, others);
  } catch (const Error& error) {
    if (error.option() != "delimiter") throw;
    throw Error(error.kind(), std::string(error.what()) +
                                  ". For one name a line, add --from ID, --to ID or --among");
  }
}

BatchResult ask(Invocation& run, const BatchInput& input, const BatchCall& call) {
  const Settings& settings = run.settings;
  Session& session = run.start_session();
  if (asks_for_pairs(settings)) return session.batch(input.pairs, call);
  if (settings.among) return session.among(input.names, call);
  return settings.to.empty() ? session.paths_from(settings.from, input.names, call)
                             : session.paths_to(settings.to, input.names, call);
}

/// A table of people and their groups can be read as pairs, of which none is then found.
void suggest_other_readings(const AnswerCounts& counts, Console& console) {
  if (counts.total() < 2 || counts.with(Status::not_found) < counts.total()) return;
  console.say(
      "Every pair has an unknown node. If the file lists people and not pairs, add --among, or use "
      "`wormpath separation`. If the pairs are in other columns, name them with --columns.");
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

  const PathCall routing = path_call(settings, run.console);
  // The whole input is read before the session starts, so that a bad line costs no request.
  BatchInput input = read_input(run);
  const std::vector<std::string> carried = carried_headings(input.others.headings);

  bool has_header = false;
  const auto print_header = [&](const Circumstances& circumstances) {
    if (!std::exchange(has_header, true))
      run.console.print(format_answers_header(circumstances, settings.format, carried));
  };
  BatchReportBuilder report_builder;
  std::size_t shown = 0;
  const auto show = [&](const InquiryResult& answered) {
    print_header(*answered.circumstances);
    std::span<const std::string> cells;
    if (settings.keep_columns) cells = input.others.rows.at(shown++);
    write_answer(answered, settings.format, carried, cells,
                 [&](std::string_view text) { run.console.print(text); });
    if (report) report_builder.add(answered);
  };
  const BatchResult result = ask(run, input, {routing, show, std::move(input.recorded)});

  if (result.circumstances) print_header(*result.circumstances);
  const Summary& summary = result.summary;
  if (!summary.answers || (summary.answers->total() == 0 && result.inquiries > 0)) return;
  if (summary.audit) run.console.say(describe_audit(*summary.audit));
  for (const std::string& line : describe_counts(*summary.answers)) run.console.say(line);
  if (asks_for_pairs(settings)) suggest_other_readings(*summary.answers, run.console);
  if (report) {
    run.write_report(*report, [&](const ReportOptions& options) {
      return report_builder.finish(result, options);
    });
  }
  if (matrix && result.distances) matrix->write_whole(format_distances(*result.distances));
}

}  // namespace wormpath::cli
