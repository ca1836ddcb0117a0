#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"

namespace wormpath::cli {
namespace {

void drop_core(Invocation& run) {
  const Settings& settings = run.settings;
  if (!settings.core_size.empty() || !settings.seed.empty() || settings.index)
    throw Error(ErrorKind::usage,
                "--drop grows nothing; leave out --core-size, --seed and --index");
  const DroppedCore result = run.start_session(Invocation::Access::store_only).drop_core();
  if (result.summary.ending.outcome == Outcome::done)
    run.console.print(format_dropped_core(result, settings.format));
}

}  // namespace

void core_command(Invocation& run) {
  const Settings& settings = run.settings;
  if (settings.drop) return drop_core(run);
  const CoreResult result = run.start_session().grow_core(
      {.core = core_request(settings), .build_index = settings.index});
  if (result.core.inner > 0) run.console.print(format_core(result, settings.format));
}

}  // namespace wormpath::cli
