// What the readers of graph formats, such as GraphML and GML, make of a file. `read_graph` builds a
// Graph from it, and GraphFileRows presents it as a list of pairs or of names.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "graph/id_table.hpp"
#include "graph/node_names.hpp"

namespace wormpath {

/// The nodes and edges of a graph file. Ids and names are UTF-8 without control characters, of at
/// most `max_id_bytes`.
struct GraphFile {
  /// Says whether the ids mean anything outside the file.
  enum class IdKind : std::uint8_t {
    chosen,    ///< The file's author chose them, as with account ids.
    serial,    ///< They only number the nodes, so the author knows the nodes by their names.
    exported,  ///< wormpath wrote the file, so they are the ids of its source.
  };

  IdTable ids;  ///< Every node, including those without edges.
  IdKind id_kind = IdKind::chosen;
  NodeNames names;
  std::vector<Link> links;      ///< One link for each edge, in the order of the file.
  std::vector<bool> both_ways;  ///< For each link, whether the file declares it undirected.

  /// Returns the text that stands for `node` in a list of names or of pairs.
  std::string_view name_of(Node node) const;
};

/// Builds the graph. An undirected edge counts as a link in each direction.
Graph build_graph(GraphFile file, Edges edges);

}  // namespace wormpath
