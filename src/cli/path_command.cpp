#include <optional>

#include "cli/answering.hpp"
#include "cli/commands.hpp"
#include "cli/reports.hpp"

namespace wormpath::cli {

Exit path_command(Run& run) {
  const Inquiry inquiry{run.settings.node, run.settings.target};
  if (inquiry.source.empty() || inquiry.target.empty())
    throw Error(ErrorKind::usage, "SOURCE and TARGET must not be empty");
  std::optional<ReportFile> report;
  if (!run.settings.report.empty()) report.emplace(run);
  std::optional<Answer> kept;
  Exit exit = Exit::unfinished;
  const Answering answering =
      answer_all(run, {&inquiry, 1}, false, [&](std::size_t, const Answer& answer) {
        kept = answer;
        if (answer.status == Status::undecided) {
          if (answer.stop == Stop::none &&
              answer.obstacle.value_or(ListState::failed) == ListState::failed)
            exit = Exit::api_failed;
        } else {
          exit = answer.status == Status::found ? Exit::done : Exit::no_path;
        }
      });
  if (kept && run.settings.format == Format::csv) {
    const std::string why = explain(inquiry, *kept, run.circumstances(), run.directory().name);
    if (!why.empty()) run.console.say("Why: " + why + ".");
  }
  if (report && kept) report->write_path(inquiry, *kept);
  return answering.unfinished && exit == Exit::done ? Exit::unfinished : exit;
}

}  // namespace wormpath::cli
