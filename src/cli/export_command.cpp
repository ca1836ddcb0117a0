#include <filesystem>

#include "cli/answer_format.hpp"
#include "cli/commands.hpp"
#include "cli/findings.hpp"

namespace wormpath::cli {
namespace {

/// The part of the known graph that is to be written.
struct Selection {
  struct Entry {
    std::string id;
    std::string name;
    std::string_view ring;
    std::string_view state;
  };
  std::vector<Entry> nodes;
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  bool directed = false;
};

Selection select(Run& run) {
  const bool core_only = run.settings.what == "core";
  Selection selection{.directed = run.source().traits().directed};
  std::unordered_map<Node, std::size_t> positions;
  run.network().for_each_node([&](const KnownNode& node) {
    if (node.state == ListState::gone || (core_only && node.ring != Ring::inner)) return;
    positions.emplace(node.node, selection.nodes.size());
    selection.nodes.push_back(
        {run.source().id(node.node), run.source().name(node.node),
         std::array{"inner", "outer", "periphery"}[static_cast<std::size_t>(node.ring)],
         node.state ? word_for(*node.state) : "unfetched"});
  });
  run.network().for_each_node([&](const KnownNode& node) {
    const auto from = positions.find(node.node);
    if (from == positions.end()) return;
    for (const Node neighbor : node.neighbors) {
      const auto to = positions.find(neighbor);
      if (to != positions.end() && (selection.directed || node.node < neighbor)) {
        selection.edges.emplace_back(from->second, to->second);
      }
    }
  });
  return selection;
}

void write_csv(const Selection& selection, OutputFile& file) {
  file.write(
      "source,target,source_name,target_name,source_ring,target_ring,source_state,target_state\n");
  for (const auto& [from, to] : selection.edges) {
    const Selection::Entry& a = selection.nodes[from];
    const Selection::Entry& b = selection.nodes[to];
    file.write(fmt::format("{},{},{},{},{},{},{},{}\n", csv_field(a.id), csv_field(b.id),
                           csv_field(a.name), csv_field(b.name), a.ring, b.ring, a.state, b.state));
  }
}

void write_graphml(const Selection& selection, OutputFile& file) {
  file.write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  for (const char* key : {"name", "ring", "state"}) {
    file.write(fmt::format(
        "<key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"string\"/>\n", key));
  }
  file.write(
      fmt::format("<graph edgedefault=\"{}\">\n", selection.directed ? "directed" : "undirected"));
  for (const Selection::Entry& node : selection.nodes) {
    file.write(fmt::format(
        R"(<node id="{}"><data key="name">{}</data><data key="ring">{}</data><data key="state">{}</data></node>)"
        "\n",
        xml_text(node.id), xml_text(node.name), node.ring, node.state));
  }
  for (const auto& [from, to] : selection.edges) {
    file.write(fmt::format("<edge source=\"{}\" target=\"{}\"/>\n",
                           xml_text(selection.nodes[from].id), xml_text(selection.nodes[to].id)));
  }
  file.write("</graph>\n</graphml>\n");
}

}  // namespace

Exit export_command(Run& run) {
  const Settings& settings = run.settings;
  const std::string ending =
      ascii_lowercase(std::filesystem::path(settings.out).extension().string());
  if (ending != ".csv" && ending != ".graphml")
    throw Error(ErrorKind::usage, "name the file to write with --out, ending in .csv or .graphml");
  OutputFile file(settings.out, "--out", settings);
  run.check_core_flags();
  run.show_spend = !settings.core_size.empty();
  run.open(settings.core_size.empty());
  const auto core = run.grow_core("");
  if (core && core->stop != Stop::none) return Exit::unfinished;

  const Selection selection = select(run);
  if (selection.nodes.empty()) {
    throw Error(
        ErrorKind::usage,
        settings.what == "core" || settings.api.empty()
            ? "there is no core to export; add --core-size and --seed, or run `wormpath core` first"
            : "the store holds no lists to export; check --api, --base-url and --store");
  }
  ending == ".csv" ? write_csv(selection, file) : write_graphml(selection, file);
  file.commit();
  run.console.say(fmt::format("Wrote {} and {} to {}.", counted(selection.nodes.size(), "node"),
                              counted(selection.edges.size(), "edge"), settings.out));
  return Exit::done;
}

}  // namespace wormpath::cli
