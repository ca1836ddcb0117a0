#pragma once

#include <string>
#include <vector>

#include "graph/node_finder.hpp"
#include "session/graph_variants.hpp"
#include "session/reading/source_reader.hpp"

namespace wormpath {

/// Describes a node of a graph. Its counts are its numbers of neighbors in that graph.
Person describe_graph_node(const Graph& graph, Node node);

/// The SourceReader of a graph in memory.
class GraphReader final : public SourceReader {
 public:
  /// `variants` must outlive the reader.
  explicit GraphReader(GraphVariants& variants)
      : variants_(variants), graph_(*variants.own()), finder_(graph_) {}

  std::vector<Edges> edge_choices() override { return variants_.choices(); }
  std::vector<Person> complete(const std::string& typed, std::size_t limit) override;
  Found find(const std::string& name) override;

 private:
  GraphVariants& variants_;
  const Graph& graph_;
  NodeFinder finder_;
};

}  // namespace wormpath
