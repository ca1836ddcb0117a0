#pragma once

#include <vector>

#include "graph/adjacency.hpp"

namespace wormpath {

/// The nodes of an undirected graph, those on the most shortest paths first.
///
/// Labels are exact under any order, but their size depends on it. Degree, the usual choice,
/// overrates the members of large cliques, so it is blended with betweenness, estimated from a
/// sample of sources.
std::vector<Node> order_by_importance(const Adjacency& graph);

}  // namespace wormpath
