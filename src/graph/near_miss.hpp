#pragma once

#include <optional>
#include <string_view>

#include "graph/graph.hpp"

namespace wormpath {

/// The node that somebody who typed a name that is not there most likely meant. Reads every id.
std::optional<Node> near_miss(const Graph& graph, std::string_view typed);

}  // namespace wormpath
