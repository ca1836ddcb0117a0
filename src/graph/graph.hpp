#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "graph/adjacency.hpp"
#include "graph/id_table.hpp"
#include "graph/node_names.hpp"

namespace wormpath {

/// A whole network in memory, read from a file or generated. The oracle for --graph, experiments
/// and the mock API use it. Each neighbor list is sorted, and has no repeats or loops.
struct Graph {
  IdTable ids;
  bool directed = false;
  Adjacency out;  ///< In an undirected graph, this holds each edge in both directions.
  Adjacency in;   ///< The reversed links. It is empty in an undirected graph.
  NodeNames names{};
  /// How many of the last nodes come only from a table of nodes, and so have no edges.
  std::size_t nodes_from_table = 0;

  std::span<const Node> neighbors(Node node, Direction direction = Direction::out) const {
    return directed && direction == Direction::in ? in[node] : out[node];
  }
  /// Returns the name under which the node is shown, which is its id if it has no other.
  std::string_view name_of(Node node) const {
    const std::string_view name = names.shown(node);
    return name.empty() ? ids.text(node) : name;
  }
  std::size_t node_count() const { return out.node_count(); }
  std::size_t edge_count() const { return directed ? out.entry_count() : out.entry_count() / 2; }
};

struct Link {
  Node source;
  Node target;
};

/// Builds a graph from one-way links between the nodes of `ids`. Pass `links` by move, so that
/// its memory is freed before the largest array is allocated.
Graph build_graph(IdTable ids, std::vector<Link> links, Edges edges);

/// Builds a graph from one-way links between ids. A loop adds its node and no edge.
Graph make_graph(const std::vector<std::pair<std::string, std::string>>& links,
                 Edges edges = Edges::either);

}  // namespace wormpath
