// Reads a table that wormpath wrote as a graph, for `read_graph`.
#pragma once

#include "formats/own_table.hpp"
#include "formats/read_options.hpp"
#include "graph/graph.hpp"

namespace wormpath {

/// Returns the edges of an export, or the edges on the paths of answers, with the names of their
/// nodes. Throws Error if the table is malformed, or cannot be read as `edges` says.
Graph read_own_graph(OwnTable& table, Edges edges, const ReadOptions& options);

}  // namespace wormpath
