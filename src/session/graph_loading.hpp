#pragma once

#include "graph/graph.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// Reads or generates the graph of a GraphSource, with its one-way links read as `edges` says. It
/// uses the callbacks in the source's options. Throws Error for a bad file or size.
Graph load_graph(const GraphSource& source, Edges edges, std::uint64_t random_seed);

}  // namespace wormpath
