#include "session/graph_loading.hpp"

#include <fmt/format.h>

#include "formats/node_table.hpp"
#include "formats/read_options.hpp"
#include "graph/chung_lu.hpp"
#include "graph/follow_graph.hpp"
#include "graph/similar_ids.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Ids that look the same are seldom meant to be two nodes, and any path may be longer for them.
void warn_of_invisible_differences(const Graph& graph, const ReadOptions& options) {
  const SimilarIds similar(graph.ids, SimilarIds::Ignoring::invisible);
  if (similar.count() == 0) return;
  options.warning(fmt::format(
      "The graph has {} that look like one but are different nodes: {}. If they are one node, "
      "write them alike.",
      counted(similar.count(), "set") + " of ids", similar.describe_first()));
}

}  // namespace

Graph load_graph(const GraphSource& source, Edges edges, std::uint64_t random_seed) {
  if (const auto* path = std::get_if<std::string>(&source.graph)) {
    const ReadOptions options = read_options_for(source.options);
    Graph graph = read_named_graph(*path, edges, source.options);
    if (options.warning) warn_of_invisible_differences(graph, options);
    return graph;
  }
  const auto [nodes, shape, mean_degree] = std::get<GeneratedGraph>(source.graph);
  if (shape == GeneratedGraph::Shape::chung_lu)
    return generate_chung_lu({.nodes = nodes, .mean_degree = mean_degree, .seed = random_seed});
  Graph links = generate_follows(
      nodes, random_seed,
      shape == GeneratedGraph::Shape::grown ? FollowShape::grown : FollowShape::young);
  return edges == Edges::directed ? std::move(links) : reread(links, edges);
}

}  // namespace wormpath
