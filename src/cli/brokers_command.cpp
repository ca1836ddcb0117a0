#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/study_files.hpp"
#include "cli/study_options.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::cli {

void brokers_command(Invocation& run) {
  StudyFiles files(run);
  const BrokersCall call{.study = study_call(run.settings, run.console),
                         .top = run.settings.top.value_or(BrokersCall{}.top)};
  run.console.show_estimates_as(Console::Estimated::top_share);

  const BrokersResult result = run.start_session().brokers(call);

  if (!result.circumstances) return;
  run.console.print(format_brokers(result, run.settings.format));
  files.write(result,
              [&](const ReportOptions& options) { return brokers_report(result, options); });
}

}  // namespace wormpath::cli
