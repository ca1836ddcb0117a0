// Reads the two kinds of file that have a pair of ids on each line: edge lists and lists of pairs
// to find paths for. docs/input-files.md describes what is accepted.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.hpp"

namespace wormpath {

/// The user's settings for a file whose layout cannot be detected, and the reader's callbacks.
struct ReadOptions {
  /// Whether the file has a header row. If it is unset, the reader detects that.
  std::optional<bool> header;
  /// One of "comma", "semicolon", "tab", "space" and "pipe". If it is empty, the reader detects it.
  std::string delimiter;
  /// The iconv name of the encoding, for a file that is not Unicode.
  std::string encoding;
  /// Receives a message for each title or header that is skipped.
  std::function<void(const std::string&)> notice;
  /// Receives the number of links read so far, at intervals. Only `read_graph` calls it.
  std::function<void(const Progress&)> on_progress{};
};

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
