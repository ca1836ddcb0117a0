#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/graphs/graph_file_builder.hpp"
#include "formats/syntax/json_reader.hpp"

namespace wormpath {

/// Collects the nodes and links of a JSON graph for `read_node_link`, and works out how the links
/// refer to the nodes: by id as NetworkX does, or by position or name as d3 may. That can be
/// settled only when both lists have been read.
class NodeLinkLists {
 public:
  NodeLinkLists(const TextPosition& position, const ReadOptions& options)
      : position_(position), options_(options), builder_(position, options) {}

  /// `key` is the node's id if the nodes are the members of an object, and is otherwise empty.
  void add_node(const JsonRecord& node, std::string_view key);
  void add_link(const JsonRecord& link);

  /// Throws Error if the links do not fit the nodes, or if they fit in two different ways.
  GraphFile finish(EdgeDirection default_direction) &&;

 private:
  /// For each text in `ends_`, the node that it refers to.
  using Match = std::vector<Node>;

  Node add_end(const JsonRecord& link, std::initializer_list<std::string_view> keys);
  Match match_ends();
  std::optional<Match> match_by_position() const;
  std::optional<Match> match_by_name() const;

  const TextPosition& position_;
  const ReadOptions& options_;
  GraphFileBuilder builder_;

  std::vector<Node> listed_;  ///< The node at each position of the list.
  std::size_t nodes_with_ids_ = 0;
  std::vector<bool> id_is_string_;  ///< By node.
  IdTable names_;
  std::vector<Node> owner_of_name_;  ///< By name: its node, or a mark if several have the name.
  bool names_are_integers_ = true;

  IdTable ends_;             ///< The different values that the links have as their ends.
  std::vector<Link> links_;  ///< Their ends are numbers in `ends_`.
  std::vector<std::optional<EdgeDirection>> directions_;
  bool ends_are_integers_ = true;
};

}  // namespace wormpath
