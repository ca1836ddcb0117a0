// Finds the id or name to suggest in the error message for a name that is not in a graph.
#pragma once

#include <optional>
#include <string_view>

#include "graph/graph.hpp"

namespace wormpath {

/// Returns the id or name that is most like `typed`, if any is close enough to be a typing mistake.
/// It reads every id and name of the graph.
std::optional<std::string_view> near_miss(const Graph& graph, std::string_view typed);

}  // namespace wormpath
