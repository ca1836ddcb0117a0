#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/study_files.hpp"
#include "cli/study_options.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::cli {

void separation_command(Invocation& run) {
  StudyFiles files(run);
  const SeparationCall call{.study = study_call(run.settings, run.console)};
  run.console.show_estimates_as(Console::Estimated::mean_hops);

  const SeparationResult result = run.start_session().separation(call);

  if (!result.circumstances) return;
  run.console.print(format_separation(result, run.settings.format));
  files.write(result,
              [&](const ReportOptions& options) { return separation_report(result, options); });
}

}  // namespace wormpath::cli
