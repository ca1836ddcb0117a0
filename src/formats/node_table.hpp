// Reads a graph together with the table of nodes that names its ids (the option `nodes`).
#pragma once

#include <string>

#include "graph/graph.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Reads the graph at `path` with its links read as `edges` says, and applies `options.nodes`.
/// Throws Error, naming the file and the line.
Graph read_named_graph(const std::string& path, Edges edges, const GraphOptions& options);

/// Gives the graph the names in `options.nodes`, if that is set. An id that only the table has
/// becomes a node without edges. Throws Error, naming the file and the line.
void add_node_table(Graph& graph, const GraphOptions& options);

}  // namespace wormpath
