// igraph_baseline GRAPH PAIRS
//
// Prints the mean number of microseconds that igraph takes to find one shortest path.
#include <fmt/format.h>
#include <igraph.h>

#include "base/stopwatch.hpp"
#include "formats/edge_list.hpp"

namespace wormpath {
namespace {

class IgraphCopy {
 public:
  explicit IgraphCopy(const Graph& graph) {
    std::vector<igraph_integer_t> ends;
    for (Node node = 0; node < graph.node_count(); ++node) {
      for (const Node next : graph.out[node]) {
        if (node < next) ends.insert(ends.end(), {node, next});
      }
    }
    igraph_vector_int_t view;
    igraph_vector_int_view(&view, ends.data(), static_cast<igraph_integer_t>(ends.size()));
    igraph_create(&graph_, &view, static_cast<igraph_integer_t>(graph.node_count()),
                  IGRAPH_UNDIRECTED);
    igraph_vector_int_init(&path_, 0);
  }
  ~IgraphCopy() {
    igraph_vector_int_destroy(&path_);
    igraph_destroy(&graph_);
  }
  IgraphCopy(const IgraphCopy&) = delete;
  IgraphCopy& operator=(const IgraphCopy&) = delete;

  void route(Node source, Node target) {
    igraph_get_shortest_path(&graph_, &path_, nullptr, source, target, IGRAPH_ALL);
  }

 private:
  igraph_t graph_{};
  igraph_vector_int_t path_{};
};

double microseconds_per_path(const char* graph_file, const char* pairs_file) {
  // igraph searches from one end only and takes milliseconds for a pair, so a sample is timed.
  constexpr std::size_t max_pairs = 200;
  const Graph graph = read_graph(graph_file, Edges::either);
  std::vector<NamePair> pairs = read_pairs(pairs_file);
  pairs.resize(std::min(pairs.size(), max_pairs));
  IgraphCopy copy(graph);
  const Stopwatch watch;
  for (const NamePair& pair : pairs)
    copy.route(graph.ids.find(pair.source).value(), graph.ids.find(pair.target).value());
  return watch.seconds() * 1e6 / static_cast<double>(pairs.size());
}

}  // namespace
}  // namespace wormpath

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw wormpath::Error("usage: igraph_baseline GRAPH PAIRS");
    fmt::print("{:.1f}\n", wormpath::microseconds_per_path(argv[1], argv[2]));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
