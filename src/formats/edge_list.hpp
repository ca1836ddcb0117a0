// Reads graphs, and lists of pairs to find paths for. Either may be a table with two nodes in each
// row, or a graph file such as GraphML. docs/input-files.md describes what is accepted.
#pragma once

#include <string>
#include <vector>

#include "formats/read_options.hpp"
#include "graph/graph.hpp"

namespace wormpath {

/// The path "-" is standard input. Throws Error, naming the file and line.
Graph read_graph(const std::string& path, Edges edges, const ReadOptions& options = {});

struct NamePair {
  std::string source;
  std::string target;
};

/// Keeps the order of the pairs, their duplicates, and pairs of a node with itself.
std::vector<NamePair> read_pairs(const std::string& path, const ReadOptions& options = {});

}  // namespace wormpath
