#include "formats/graphs/graph_file.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace wormpath {

std::string_view GraphFile::name_of(Node node) const {
  const std::string_view name = id_kind == IdKind::serial ? names.shown(node) : "";
  return name.empty() ? ids.text(node) : name;
}

Graph build_graph(GraphFile file, Edges edges) {
  std::vector<Link>& links = file.links;
  if (edges != Edges::either) {  // Under `either`, the reverse links would be duplicates.
    links.reserve(links.size() + std::count(file.both_ways.begin(), file.both_ways.end(), true));
    for (std::size_t at = 0; at < file.both_ways.size(); ++at) {
      if (file.both_ways[at]) links.push_back({links[at].target, links[at].source});
    }
  }
  Graph graph = build_graph(std::move(file.ids), std::move(links), edges);
  graph.names = std::move(file.names);
  return graph;
}

}  // namespace wormpath
