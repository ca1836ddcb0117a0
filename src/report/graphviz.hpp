// Asks Graphviz, if it is installed, where the nodes of a picture should go.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace wormpath {

struct Point {
  double x = 0;
  double y = 0;
};

/// Runs the program `dot` on a graph whose nodes are called 0, 1 and so on. Returns their centers
/// in points, or nothing if Graphviz is missing, fails or takes a minute.
std::optional<std::vector<Point>> run_graphviz(const std::string& graph, std::size_t nodes);

}  // namespace wormpath
