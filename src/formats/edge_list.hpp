// Reads the two kinds of file that have a pair of ids on each line: edge lists and lists of pairs
// to find paths for. docs/input-files.md describes what is accepted.
#pragma once

#include <string>
#include <vector>

#include "formats/read_options.hpp"
#include "graph/graph.hpp"

namespace wormpath {

/// Reads an edge list; "-" is standard input. Throws Error, naming the file and line.
Graph read_graph(const std::string& path, Edges edges, const ReadOptions& options = {});

struct NamePair {
  std::string source;
  std::string target;
};

/// Reads a list of pairs, which has the format of an edge list. It keeps their order, duplicates,
/// and pairs of a node with itself.
std::vector<NamePair> read_pairs(const std::string& path, const ReadOptions& options = {});

}  // namespace wormpath
