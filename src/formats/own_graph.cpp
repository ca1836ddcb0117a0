#include "formats/own_graph.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "formats/own_answers.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// The parts of a graph while its table is being read.
struct OwnGraphParts {
  IdTable ids;
  NodeNames names;
  std::vector<Link> links;

  Node add_node(std::string_view id, std::string_view name) {
    const Node node = ids.intern(id);
    names.add(node, id, name);
    return node;
  }
  void add_both_ways(Link link) {
    links.push_back(link);
    links.push_back({link.target, link.source});
  }
};

bool has_link_both_ways(std::vector<Link> links) {
  const auto key = [](Link link) { return std::pair(link.source, link.target); };
  std::ranges::sort(links, {}, key);
  return std::ranges::any_of(links, [&](Link link) {
    return link.source != link.target &&
           std::ranges::binary_search(links, std::pair(link.target, link.source), {}, key);
  });
}

/// The rows of an export without the column `type`, which earlier releases did not write.
struct UntypedLinks {
  std::vector<Link> links;
  bool has_core = false;  ///< Those releases grew cores only on undirected edges.

  /// Adds the links in the direction that can be inferred, and warns if it has to be assumed.
  void add_to(OwnGraphParts& parts, Edges edges, const OwnTable& table,
              const ReadOptions& options) const {
    // An undirected edge was written once, so a link in both directions shows a directed export.
    const bool is_unknown =
        edges != Edges::either && !links.empty() && !has_core && !has_link_both_ways(links);
    const bool is_undirected = has_core || (is_unknown && edges == Edges::mutual);
    for (const Link link : links)
      is_undirected ? parts.add_both_ways(link) : parts.links.push_back(link);
    if (!is_unknown || !options.warning) return;
    options.warning(table.about_table(
        is_undirected
            ? "this export does not say whether its edges are undirected, and is read as if they "
              "are. If it was made with --edges directed, none of its links is mutual."
            : "this export does not say whether its edges are undirected, and is read as one-way "
              "links. Unless it was made with --edges directed, read it with --edges either."));
  }
};

void read_exported_edges(OwnTable& table, Edges edges, const ReadOptions& options,
                         OwnGraphParts& parts) {
  struct EndColumns {
    OwnTable::Column id;
    OwnTable::Column name;
    OwnTable::Column discreet;
  };
  const std::vector<OwnTable::Column> chosen =
      options.columns.empty() ? std::vector{table.column("source"), table.column("target")}
                              : table.chosen_columns(options.columns, 2);
  std::array<EndColumns, 2> ends{};
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const std::string heading = table.key(chosen[end]);
    const std::string role = heading.substr(0, heading.find('_'));
    ends[end] = {chosen[end], table.column(heading + "_name"), table.column(role + "_discreet")};
  }
  const OwnTable::Column type = table.column("type");
  const std::array rings{table.column("source_ring"), table.column("target_ring")};
  const auto node_at = [&](const EndColumns& end) {
    const Node node = parts.add_node(table.node(end.id), table.text(end.name));
    if (table.has(end.discreet)) parts.names.set_discreet(node, table.text(end.discreet));
    return node;
  };
  UntypedLinks untyped;
  for (std::uint64_t rows = 1; table.next(); ++rows) {
    const Link link{node_at(ends[0]), node_at(ends[1])};
    const std::string direction = ascii_lowercase(table.text(type));
    if (edges == Edges::either || direction == "directed" || table.kind() != OwnKind::edges) {
      parts.links.push_back(link);
    } else if (direction == "undirected") {
      parts.add_both_ways(link);
    } else {
      untyped.links.push_back(link);
      untyped.has_core |= table.text(rings[0]) == "inner" || table.text(rings[1]) == "inner";
    }
    report_links_read(rows, options);
  }
  untyped.add_to(parts, edges, table, options);
}

void read_answered_paths(OwnTable& table, Edges edges, const ReadOptions& options,
                         OwnGraphParts& parts) {
  if (edges != Edges::either) {
    throw Error(ErrorKind::input_file,
                table.about_table("these are answers, which do not say whether the edges on their "
                                  "paths are one-way; read them with $(edges) either, or export "
                                  "the known graph"));
  }
  const OwnAnswers answers(table);
  const OwnTable::Column discreet = table.column("discreet");
  for (std::uint64_t rows = 1; table.next(); ++rows) {
    const std::string discreet_ids = table.text(discreet);
    for (const auto& [ids, names] : answers.paths()) {
      Node previous = 0;
      for (std::size_t i = 0; i < ids.size(); ++i) {
        const Node node = parts.add_node(ids[i], names.empty() ? "" : names[i]);
        if (discreet_ids.find(ids[i]) != std::string::npos) parts.names.set_discreet(node, "true");
        if (i > 0) parts.links.push_back({previous, node});
        previous = node;
      }
    }
    report_links_read(rows, options);
  }
  if (options.notice)
    options.notice(table.about_table("these are answers, so the graph is made of their paths"));
}

}  // namespace

Graph read_own_graph(OwnTable& table, Edges edges, const ReadOptions& options) {
  if (table.kind() == OwnKind::distances) {
    throw Error(ErrorKind::input_file,
                table.about_table("this is a matrix of distances, which has no links; read the "
                                  "answers of that batch, or export the known graph"));
  }
  OwnGraphParts parts;
  if (table.kind() == OwnKind::answers && options.columns.empty()) {
    read_answered_paths(table, edges, options, parts);
  } else {
    read_exported_edges(table, edges, options, parts);
  }
  if (parts.ids.size() == 0)
    throw Error(ErrorKind::input_file, table.about_table("there are no links in this table"));
  Graph graph = build_graph(std::move(parts.ids), std::move(parts.links), edges);
  graph.names = std::move(parts.names);
  return graph;
}

}  // namespace wormpath
