#pragma once

#include <memory>

#include "oracle/graph/graph_oracle.hpp"

namespace wormpath {

/// Returns a GraphOracle for the graph. If `options.store` is set, the oracle records in that file
/// the lists that it has served, so that a series of runs on a file costs what it would on an API.
std::unique_ptr<GraphOracle> make_graph_source(std::shared_ptr<const Graph> graph,
                                               const GraphOptions& options);

}  // namespace wormpath
