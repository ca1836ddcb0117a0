#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {

void forget_command(Invocation& run) {
  const ForgetResult result =
      run.start_session(Invocation::Access::store_only).forget(run.settings.node);
  if (result.summary.ending.outcome == Outcome::done)
    run.console.print(format_forgetting(result, run.settings.format));
}

}  // namespace wormpath::cli
