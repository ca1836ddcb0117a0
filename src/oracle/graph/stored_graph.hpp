#pragma once

#include <memory>

#include "oracle/graph/graph_oracle.hpp"

namespace wormpath {

/// A GraphOracle or, if `options.store` is set, one that keeps what it has charged for in a store,
/// so that a series of runs on a file costs what it would on an API.
std::unique_ptr<Source> make_graph_source(std::shared_ptr<const Graph> graph,
                                          const GraphOptions& options);

}  // namespace wormpath
