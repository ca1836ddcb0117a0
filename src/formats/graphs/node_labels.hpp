#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/graphs/graph_file.hpp"
#include "graph/id_table.hpp"

namespace wormpath {

/// The attributes of a node that can hold its name.
enum class LabelKey : std::uint8_t {
  label,
  name,
  other,  ///< The text that yEd draws, or the attribute "id" that igraph keeps from another file.
};

/// Returns the key that an attribute called "label" or "name" has, in any case.
std::optional<LabelKey> label_key_for(std::string_view attribute);

/// Who made up the ids of a file's nodes.
enum class IdOrigin : std::uint8_t {
  unknown,   ///< They may be the author's own, as with NetworkX's GraphML and Gephi's files.
  writer,    ///< The program numbered the nodes, as it does for GML and Pajek.
  igraph,    ///< igraph numbered the nodes, and it identifies them by `name` and not by `label`.
  wormpath,  ///< The file is one of our exports, whose ids are those of the source.
};

/// Collects the labels in a graph file for GraphFileBuilder, and decides what the nodes are called.
/// Programs differ in where they put the name that their user gave a node: NetworkX in the id of
/// GraphML but in the `label` of GML, and igraph in the attribute `name`.
class NodeLabels {
 public:
  /// Keeps the first label that a node gets under each key, and returns whether `text` is that one.
  /// `text` must be UTF-8. Line breaks in it become spaces, and a text too long for a name is
  /// dropped.
  bool set(Node node, LabelKey key, std::string_view text);

  /// Sets the file's names and its kind of ids. If the ids are the writer's own and a label could
  /// be mistaken for one of them, the labels replace the ids.
  void apply_to(GraphFile& file, IdOrigin origin) const;

 private:
  /// The labels under one key.
  struct Column {
    static constexpr Node none = ~Node{0};

    IdTable texts;
    std::vector<Node> text_of_node;

    std::string_view operator[](Node node) const;
    /// Returns how many different labels there are, apart from those that repeat their node's id.
    std::size_t count_informative(const IdTable& ids) const;
    /// Whether some label is not its own node's id, but looks like the id of another.
    bool resembles(const IdTable& ids) const;
    /// Returns each node's label, or else its id. Returns nothing unless these all differ.
    std::optional<IdTable> as_ids(const IdTable& ids) const;
  };

  std::array<Column, 3> columns_;
};

}  // namespace wormpath
