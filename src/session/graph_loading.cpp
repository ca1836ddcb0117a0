#include "session/graph_loading.hpp"

#include "formats/edge_list.hpp"
#include "graph/chung_lu.hpp"
#include "graph/follow_graph.hpp"

namespace wormpath {

Graph load_graph(const GraphSource& source, Edges edges, std::uint64_t random_seed) {
  if (const auto* path = std::get_if<std::string>(&source.graph))
    return read_graph(*path, edges, read_options_for(source.options));
  const auto [nodes, shape, mean_degree] = std::get<GeneratedGraph>(source.graph);
  if (shape == GeneratedGraph::Shape::chung_lu)
    return generate_chung_lu({.nodes = nodes, .mean_degree = mean_degree, .seed = random_seed});
  Graph links = generate_follows(
      nodes, random_seed,
      shape == GeneratedGraph::Shape::grown ? FollowShape::grown : FollowShape::young);
  return edges == Edges::directed ? std::move(links) : reread(links, edges);
}

}  // namespace wormpath
