#include "cli/graph_file.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "cli/answer_format.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"
#include "wormpath/text.hpp"

namespace wormpath::cli {
namespace {

bool names_csv(const std::string& path) {
  const std::string ending = ascii_lowercase(std::filesystem::path(path).extension().string());
  if (ending != ".csv" && ending != ".graphml")
    throw Error(ErrorKind::usage, "name the file to write with --out, ending in .csv or .graphml");
  return ending == ".csv";
}

}  // namespace

GraphFile::GraphFile(Run& run)
    : run_(run),
      is_csv_(names_csv(run.settings.out)),
      file_(run.settings.out, "--out", run.settings) {}

void GraphFile::write(const std::vector<Entry>& entries, const std::vector<Edge>& edges) {
  Source& source = run_.source();
  const bool has_hops = !is_csv_ && !entries.empty() && entries.front().hops;
  Cells keys{"name", "ring", "state"};
  if (run_.marks_discreet()) keys.emplace_back("discreet");
  if (has_hops) keys.emplace_back("hops");
  std::vector<Cells> nodes;
  for (const Entry& entry : entries) {
    Cells& cells = nodes.emplace_back(
        Cells{source.id(entry.node), source.name(entry.node), std::string(word_for(entry.ring)),
              std::string(entry.state ? word_for(*entry.state) : "unfetched")});
    if (run_.marks_discreet()) {
      const std::optional<bool> discreet = source.is_discreet(entry.node);
      cells.push_back(discreet ? fmt::to_string(*discreet) : "unknown");
    }
    if (has_hops) cells.push_back(std::to_string(entry.hops.value_or(0)));
  }
  is_csv_ ? write_csv(keys, nodes, edges) : write_graphml(keys, nodes, edges);
  file_.commit();
  run_.console.say(fmt::format("Wrote {} and {} to {}.", counted(nodes.size(), "node"),
                               counted(edges.size(), "edge"), run_.settings.out));
}

void GraphFile::write_csv(const Cells& keys, const std::vector<Cells>& nodes,
                          const std::vector<Edge>& edges) {
  std::string row = "source,target";
  for (const std::string& key : keys) row += fmt::format(",source_{0},target_{0}", key);
  file_.write(row + "\n");
  for (const auto& [from, to] : edges) {
    row.clear();
    for (std::size_t i = 0; i <= keys.size(); ++i)
      row.append(csv_field(nodes[from][i]))
          .append(",")
          .append(csv_field(nodes[to][i]))
          .append(i < keys.size() ? "," : "\n");
    file_.write(row);
  }
}

void GraphFile::write_graphml(const Cells& keys, const std::vector<Cells>& nodes,
                              const std::vector<Edge>& edges) {
  file_.write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  for (const std::string& key : keys)
    file_.write(fmt::format("<key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"{1}\"/>\n",
                            key, key == "hops" ? "int" : "string"));
  file_.write(fmt::format("<graph edgedefault=\"{}\">\n",
                          run_.source().traits().directed ? "directed" : "undirected"));
  for (const Cells& node : nodes) {
    std::string line = fmt::format("<node id=\"{}\">", xml_text(node[0]));
    for (std::size_t i = 0; i < keys.size(); ++i)
      line += fmt::format("<data key=\"{}\">{}</data>", keys[i], xml_text(node[i + 1]));
    file_.write(line + "</node>\n");
  }
  for (const auto& [from, to] : edges)
    file_.write(fmt::format("<edge source=\"{}\" target=\"{}\"/>\n", xml_text(nodes[from][0]),
                            xml_text(nodes[to][0])));
  file_.write("</graph>\n</graphml>\n");
}

}  // namespace wormpath::cli
