#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.hpp"

namespace wormpath {

/// What the user can say where a file is ambiguous.
struct ReadOptions {
  std::optional<bool> header;  ///< `--header` or `--no-header`; detected when unset.
  std::string delimiter;       ///< `--delimiter`: comma, semicolon, tab, space or pipe.
  std::string encoding;        ///< `--encoding`: an iconv name, for files that are not Unicode.
  std::function<void(const std::string&)> notice;      ///< Told of each skipped title or header.
  std::function<void(const Progress&)> on_progress{};  ///< Of an edge list's links.
};

/// Reads an edge list; "-" is standard input. Throws Error, naming the file and line.
Graph read_graph(const std::string& path, Edges edges, const ReadOptions& options = {});

struct NamePair {
  std::string source;
  std::string target;
};

/// Reads a pair list by the rules of an edge list, keeping order, repeats and loops.
std::vector<NamePair> read_pairs(const std::string& path, const ReadOptions& options = {});

}  // namespace wormpath
