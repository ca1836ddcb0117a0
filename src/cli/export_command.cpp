#include <unordered_map>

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

  std::vector<GraphFile::Entry> entries;
  std::unordered_map<Node, std::size_t> positions;
  run.network().for_each_node([&](const KnownNode& node) {
    if (node.state == ListState::gone || (settings.what == "core" && node.ring != Ring::inner))
      return;
    positions.emplace(node.node, entries.size());
    entries.push_back({node.node, node.ring, node.state});
  });
  if (entries.empty()) {
    throw Error(
        ErrorKind::usage,
        settings.what == "core" || settings.api.empty()
            ? "there is no core to export; add --core-size and --seed, or run `wormpath core` first"
            : "the store holds no lists to export; check --api, --base-url and --store");
  }
  const bool directed = run.source().traits().directed;
  std::vector<GraphFile::Edge> edges;
  run.network().for_each_node([&](const KnownNode& node) {
    const auto from = positions.find(node.node);
    if (from == positions.end()) return;
    for (const Node neighbor : node.neighbors) {
      const auto to = positions.find(neighbor);
      if (to != positions.end() && (directed || node.node < neighbor))
        edges.emplace_back(from->second, to->second);
    }
  });
  file.write(entries, edges);
  if (run.source().traits().lists_omit_bystanders) run.console.say(bystanders_remark);
  return Exit::done;
}

}  // namespace wormpath::cli
