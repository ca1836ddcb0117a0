#include "cli/call_options.hpp"
#include "cli/commands.hpp"
#include "cli/invocation.hpp"
#include "cli/result_files.hpp"

namespace wormpath::cli {

void export_command(Invocation& run) {
  using Access = Invocation::Access;
  const Settings& settings = run.settings;
  GraphOutput file(settings);
  Session& session =
      run.start_session(settings.core_size.empty() ? Access::store_only : Access::fetch);
  const GraphResult result =
      session.known_graph({.part = settings.what, .core = core_request(settings)});
  if (result.summary.ending.outcome != Outcome::done) return;
  if (result.graph.members.empty()) {
    throw Error(ErrorKind::usage,
                settings.what == GraphPart::core || settings.api.empty()
                    ? std::string("there is no core to export; add --core-size and --seed") +
                          (settings.api.empty() && settings.store.empty()
                               ? ""
                               : ", or run `wormpath core` first")
                    : "the store holds no lists to export; check --api, --base-url and --store");
  }
  file.write(result.graph, run.console);
}

}  // namespace wormpath::cli
