#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {

void status_command(Invocation& run) {
  const Settings& settings = run.settings;
  const StatusCall call{.count = settings.count, .verify = settings.verify};
  if (settings.api.empty() && settings.graph.empty())
    return run.console.print(
        format_store_status(store_status(settings.store, call), settings.format));
  const StatusResult result = run.start_session(Invocation::Access::store_only).status(call);
  if (result.summary.ending.outcome == Outcome::done)
    run.console.print(format_status(result, settings.format));
}

}  // namespace wormpath::cli
