// Part of the known graph as a CSV or GraphML file.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "report/answer_parts.hpp"
#include "text/characters.hpp"
#include "text/escape.hpp"
#include "wormpath/report.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

using Writer = std::function<void(std::string_view)>;
using Cells = std::vector<std::string>;

/// The attributes that a file gives each node.
struct NodeColumns {
  Cells keys;
  std::vector<Cells> nodes;  ///< Each has the node's id, and then its value for each key.
};

NodeColumns columns_of(const Subgraph& graph, GraphFormat format) {
  const bool has_discreet = graph.circumstances.marks_discreet;
  const bool has_hops =
      format == GraphFormat::graphml && !graph.members.empty() && graph.members.front().hops;
  NodeColumns columns{.keys = {"name", "ring", "state"}};
  if (has_discreet) columns.keys.emplace_back("discreet");
  if (has_hops) columns.keys.emplace_back("hops");
  for (const auto& [person, ring, state, hops] : graph.members) {
    Cells& cells = columns.nodes.emplace_back(Cells{
        person.id, person.name, std::string(word_for(ring)), std::string(word_for_state(state))});
    if (has_discreet)
      cells.push_back(person.discreet ? fmt::to_string(*person.discreet) : "unknown");
    if (has_hops) cells.push_back(std::to_string(hops.value_or(0)));
  }
  return columns;
}

/// Returns the date of an edge's evidence, or "" if it has none.
std::string date_of_edge(const Subgraph& graph, std::size_t edge) {
  const bool is_dated = edge < graph.edge_dates.size() && graph.edge_dates[edge] != 0;
  return is_dated ? utc_time(graph.edge_dates[edge]) : "";
}

void write_csv(const Subgraph& graph, NodeColumns columns, const Writer& write) {
  std::string row = "source,target";
  for (const std::string& key : columns.keys) row += fmt::format(",source_{0},target_{0}", key);
  write(row + ",type,as_of\n");
  for (Cells& node : columns.nodes) std::ranges::transform(node, node.begin(), csv_field);
  // Gephi reads the column `type` if it has these words.
  const char* const type = graph.circumstances.traits.directed ? "Directed" : "Undirected";
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [from, to] = graph.edges[edge];
    row.clear();
    for (std::size_t i = 0; i <= columns.keys.size(); ++i)
      row.append(columns.nodes[from][i]).append(",").append(columns.nodes[to][i]).append(",");
    write(row.append(type).append(",").append(date_of_edge(graph, edge)).append("\n"));
  }
}

std::string graphml_text(std::string_view text) {
  return xml_text(protect_backslashes(text));
}

/// Returns each node's id as XML, with no two the same. An id with an unprintable character is
/// written with an escape such as \x1b, which another id may contain literally. The id with the
/// unprintable character then gets a suffix such as "#2".
Cells graphml_ids(const std::vector<Cells>& nodes) {
  Cells ids;
  std::vector<std::size_t> with_backslash;
  for (const Cells& node : nodes) {
    if (ids.emplace_back(graphml_text(node[0])).find('\\') != std::string::npos)
      with_backslash.push_back(ids.size() - 1);
  }
  std::stable_partition(with_backslash.begin(), with_backslash.end(),
                        [&](std::size_t i) { return printable(nodes[i][0]) == nodes[i][0]; });
  std::unordered_set<std::string> taken;
  for (const std::size_t i : with_backslash) {
    const std::string plain = ids[i];
    for (int copy = 2; !taken.insert(ids[i]).second; ++copy)
      ids[i] = fmt::format("{}#{}", plain, copy);
  }
  return ids;
}

void write_graphml(const Subgraph& graph, const NodeColumns& columns, const Writer& write) {
  const auto& [keys, nodes] = columns;
  write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  for (const std::string& key : keys)
    write(fmt::format("<key id=\"{0}\" for=\"node\" attr.name=\"{0}\" attr.type=\"{1}\"/>\n", key,
                      key == "hops" ? "int" : "string"));
  write(
      "<key id=\"label\" for=\"node\" attr.name=\"label\" attr.type=\"string\"/>\n"
      "<key id=\"as_of\" for=\"edge\" attr.name=\"as_of\" attr.type=\"string\"/>\n");
  write(fmt::format("<graph edgedefault=\"{}\">\n",
                    graph.circumstances.traits.directed ? "directed" : "undirected"));
  const Cells ids = graphml_ids(nodes);
  for (std::size_t position = 0; position < nodes.size(); ++position) {
    const Cells& node = nodes[position];
    std::string line = fmt::format("<node id=\"{}\">", ids[position]);
    for (std::size_t i = 0; i < keys.size(); ++i)
      line += fmt::format("<data key=\"{}\">{}</data>", keys[i], graphml_text(node[i + 1]));
    write(line + fmt::format("<data key=\"label\">{}</data></node>\n", graphml_text(node[1])));
  }
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [from, to] = graph.edges[edge];
    const std::string date = date_of_edge(graph, edge);
    write(fmt::format("<edge source=\"{}\" target=\"{}\"{}\n", ids[from], ids[to],
                      date.empty() ? "/>" : "><data key=\"as_of\">" + date + "</data></edge>"));
  }
  write("</graph>\n</graphml>\n");
}

}  // namespace

std::string_view word_for_state(std::optional<ListState> state) {
  return state ? word_for(*state) : "unfetched";
}

GraphFormat graph_format_for(std::string_view file_name) {
  const std::string name = ascii_lowercase(file_name);
  if (name.ends_with(".csv")) return GraphFormat::csv;
  if (name.ends_with(".graphml")) return GraphFormat::graphml;
  throw Error(ErrorKind::usage, "name the file to write with $(out), ending in .csv or .graphml");
}

void write_graph(const Subgraph& graph, GraphFormat format, const Writer& write) {
  NodeColumns columns = columns_of(graph, format);
  format == GraphFormat::csv ? write_csv(graph, std::move(columns), write)
                             : write_graphml(graph, columns, write);
}

}  // namespace wormpath
