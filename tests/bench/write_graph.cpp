// write_graph NODES MEAN_DEGREE
//
// Prints a Chung-Lu graph as an edge list.
#include <fmt/format.h>

#include "graph/chung_lu.hpp"

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw wormpath::Error("usage: write_graph NODES MEAN_DEGREE");
    const auto graph = wormpath::generate_chung_lu(
        {.nodes = std::stoul(argv[1]), .mean_degree = std::stod(argv[2])});
    for (wormpath::Node node = 0; node < graph.node_count(); ++node) {
      for (const wormpath::Node next : graph.out[node]) {
        if (node < next) fmt::print("{} {}\n", node, next);
      }
    }
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
