// Finds the id to suggest in the error message for a name that is not in a graph.
#pragma once

#include <optional>
#include <string_view>

#include "graph/graph.hpp"

namespace wormpath {

/// Returns the node whose id is most like `typed`, if any is close enough to be a typing mistake.
/// It reads every id of the graph.
std::optional<Node> near_miss(const Graph& graph, std::string_view typed);

}  // namespace wormpath
