// Asks Graphviz, if it is installed, where the nodes of a picture should go.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "report/svg_canvas.hpp"

namespace wormpath {

/// How the attempt to use Graphviz for a picture ended.
enum class GraphvizOutcome : std::uint8_t {
  done,         ///< It placed the nodes, or the picture did not need it.
  missing,      ///< There is no program `dot` on the PATH.
  failed,       ///< It gave no usable result, or took too long.
  interrupted,  ///< The caller asked to stop.
};

struct GraphvizResult {
  GraphvizOutcome outcome = GraphvizOutcome::done;
  std::vector<Point> centers{};  ///< In points. It is empty unless the outcome is `done`.
};

/// Runs the program `dot` on a graph whose nodes are called 0, 1 and so on. `interrupted` may be
/// empty, and is polled while the program runs. The program never outlives this call or process.
GraphvizResult run_graphviz(const std::string& graph, std::size_t nodes,
                            const std::function<bool()>& interrupted);

}  // namespace wormpath
