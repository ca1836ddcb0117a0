// The work of Session::around and Session::known_graph, which both return part of the graph.
#pragma once

#include <string>

#include "session/call.hpp"

namespace wormpath {

void fetch_neighborhood(Call& call, const std::string& center, const AroundCall& options,
                        NeighborhoodResult& result);
void read_known_graph(Call& call, const GraphCall& options, GraphResult& result);

}  // namespace wormpath
