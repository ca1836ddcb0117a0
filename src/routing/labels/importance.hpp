#pragma once

#include <vector>

#include "graph/adjacency.hpp"

namespace wormpath {

/// The nodes of an undirected graph, those on the most shortest paths first.
std::vector<Node> order_by_importance(const Adjacency& graph);

}  // namespace wormpath
