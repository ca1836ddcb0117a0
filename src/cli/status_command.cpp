#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {

void status_command(Invocation& run) {
  const Settings& settings = run.settings;
  const StatusResult result = run.start_session(Invocation::Access::store_only)
                                  .status({.count = settings.count, .verify = settings.verify});
  if (result.summary.ending.outcome == Outcome::done)
    run.console.print(format_status(result, settings.format));
}

}  // namespace wormpath::cli
