#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {

void core_command(Invocation& run) {
  const Settings& settings = run.settings;
  const CoreResult result = run.start_session().grow_core(
      {.core = core_request(settings), .build_index = settings.index});
  if (result.core.inner > 0) run.console.print(format_core(result, settings.format));
}

}  // namespace wormpath::cli
