// What the readers of graph formats, such as GraphML and GML, make of a file. `read_graph` builds a
// Graph from it, `read_pairs` takes its edges and `read_names` takes its nodes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "graph/id_table.hpp"

namespace wormpath {

/// The nodes and edges of a graph file. Ids and labels are UTF-8 without control characters, of at
/// most `max_id_bytes`.
struct GraphFile {
  /// Says whether the ids mean anything outside the file.
  enum class IdKind : std::uint8_t {
    chosen,  ///< The file's author chose them, as with account ids.
    serial,  ///< They only number the nodes, so the author knows the nodes by their labels.
  };

  IdTable ids;  ///< Every node, including those without edges.
  IdKind id_kind = IdKind::chosen;
  /// The label of each node, or "" if it has none. Several nodes may have the same label. The
  /// vector is empty if no node has a label that differs from its id.
  std::vector<std::string> labels;
  std::vector<Link> links;      ///< One link for each edge, in the order of the file.
  std::vector<bool> both_ways;  ///< For each link, whether the file declares it undirected.

  /// Returns the text that stands for `node` in a list of names or of pairs.
  std::string_view name_of(Node node) const {
    const bool has_label = !labels.empty() && !labels[node].empty();
    return id_kind == IdKind::serial && has_label ? std::string_view(labels[node]) : ids.text(node);
  }
};

}  // namespace wormpath
