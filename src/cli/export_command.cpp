
#include "cli/commands.hpp"
#include "cli/graph_file.hpp"
#include "cli/remarks.hpp"

namespace wormpath::cli {

Exit export_command(Run& run) {
  const Settings& settings = run.settings;
  GraphFile file(run);
  run.check_core_flags();
  run.show_spend = !settings.core_size.empty();
  run.open(settings.core_size.empty());
  const auto core = run.grow_core("");
  if (core && core->stop != Stop::none) return Exit::unfinished;

  const KnownGraph graph = run.network().known_graph(settings.what == "core");
  std::vector<GraphFile::Entry> entries;
  entries.reserve(graph.members.size());
  for (const auto& [node, ring, state] : graph.members) entries.push_back({node, ring, state});
  if (entries.empty()) {
    throw Error(
        ErrorKind::usage,
        settings.what == "core" || settings.api.empty()
            ? "there is no core to export; add --core-size and --seed, or run `wormpath core` first"
            : "the store holds no lists to export; check --api, --base-url and --store");
  }
  file.write(entries, graph.edges);
  if (run.source().traits().lists_omit_bystanders) run.console.say(bystanders_remark);
  return Exit::done;
}

}  // namespace wormpath::cli
