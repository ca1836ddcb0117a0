#pragma once

#include <vector>

#include "graph/adjacency.hpp"

namespace wormpath {

/// Ranks the nodes of an undirected graph for a LabelIndex. Those that are estimated to lie on the
/// most shortest paths come first.
std::vector<Node> order_by_importance(const Adjacency& graph);

}  // namespace wormpath
