#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/graphs/graph_file.hpp"
#include "formats/graphs/node_labels.hpp"
#include "formats/link_numberer.hpp"
#include "formats/read_options.hpp"
#include "text/text_position.hpp"

namespace wormpath {

enum class EdgeDirection : std::uint8_t { one_way, both_ways };

/// What to do about a node that an edge names and the file does not declare.
enum class UndeclaredNodes : std::uint8_t { added, refused };

/// Collects the nodes and edges that the parser of a graph format finds, in any order, and checks
/// them. Throws Error, naming the place that the parser has reached.
class GraphFileBuilder {
 public:
  /// The rules that a parser knows only at the end of the file.
  struct Rules {
    EdgeDirection default_direction = EdgeDirection::one_way;
    IdOrigin id_origin = IdOrigin::unknown;
    UndeclaredNodes undeclared = UndeclaredNodes::added;
  };

  GraphFileBuilder(const TextPosition& position, const ReadOptions& options)
      : position_(position), options_(options) {}

  /// Declares a node. It may be declared again, but not with another label.
  Node add_node(std::string_view id);
  /// Returns the node with this id for the end of an edge, without declaring it.
  Node mention(std::string_view id);
  void set_label(Node node, LabelKey key, std::string_view text);
  /// Records the attribute `discreet` of one of our exports.
  void set_discreet(Node node, std::string_view value) { file_.names.set_discreet(node, value); }
  /// An edge without a direction of its own gets the default that `finish` is given.
  void add_edge(Link link, std::optional<EdgeDirection> direction);
  /// Adds an edge between two ids, which is faster than calling `mention` for each.
  void add_edge(std::string_view source, std::string_view target,
                std::optional<EdgeDirection> direction);

  /// Returns the ids that `add_node` and `mention` have been given, and possibly others.
  const IdTable& ids() const { return file_.ids; }

  GraphFile finish(const Rules& rules) &&;

 private:
  enum class Declared : std::uint8_t { never, once, repeatedly };

  void number_queued_edges();
  void note_edge(std::optional<EdgeDirection> direction);
  void check_id(std::string_view id) const;
  void check_encoding(std::string_view text) const;
  void check_undeclared_nodes(UndeclaredNodes rule) const;

  const TextPosition& position_;
  const ReadOptions& options_;
  GraphFile file_;
  LinkNumberer numberer_{file_.ids, file_.links};
  NodeLabels labels_;
  std::vector<Declared> declared_;
  std::vector<bool> has_own_direction_;
};

}  // namespace wormpath
