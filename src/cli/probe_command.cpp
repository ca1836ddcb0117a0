#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {

void probe_command(Invocation& run) {
  const auto show = [&](const ProbeLine& line) { run.console.print(format_probe_line(line)); };
  const ProbeResult result = run.start_session().probe(run.settings.node, {.on_line = show});
  if (result.summary.ending.outcome == Outcome::done)
    run.console.print("The configuration fits these replies.\n");
}

}  // namespace wormpath::cli
