#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "graph/graph.hpp"

namespace wormpath {

/// Finds the node of a Graph that a user means by some text, for everything that answers questions
/// about a graph. The text is an id if a node has that id, and is otherwise a name. The prefixes
/// "id:" and "name:" allow only one of the two readings.
class NodeFinder {
 public:
  struct Match {
    std::optional<Node> node{};
    /// If several nodes have the name, `node` is empty and this message lists their ids.
    std::string refusal{};
    /// If the text is the id of `node` and also the name of another node, this message says so.
    std::string warning{};
  };

  /// The graph must outlive the finder.
  explicit NodeFinder(const Graph& graph) : graph_(graph) {}

  Match find(std::string_view typed);

 private:
  std::optional<Node> find_id(std::string_view typed);
  Match find_name(std::string_view name) const;

  const Graph& graph_;
  /// Maps the normalized form of an id to its node, for the ids that normalizing changes. It is
  /// built when an id is first not found.
  std::optional<std::map<std::string, Node>> by_normalized_id_;
};

/// Returns the text that a NodeFinder reads as this id, and never as a name.
std::string text_for_id(const Graph& graph, const std::string& id);

}  // namespace wormpath
