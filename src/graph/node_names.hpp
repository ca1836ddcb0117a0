#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "graph/id_table.hpp"

namespace wormpath {

/// The names that a file gives the nodes of a Graph beside their ids, and who has asked not to be
/// named in public. A node can have several names, and several nodes can share one.
class NodeNames {
 public:
  /// Gives a name to the node that has this id. The first name of a node is the one that is shown.
  /// A name that is blank or only repeats the id is ignored.
  void add(Node node, std::string_view id, std::string_view name);
  /// Adds the names in `other`, which describes the same nodes. Its names are then the ones shown.
  void override_with(const NodeNames& other);
  /// Records the value of an export's `discreet` attribute, which is "true", "false" or "unknown".
  /// If a node is given several values, the most cautious one holds.
  void set_discreet(Node node, std::string_view value);

  bool empty() const { return texts_.size() == 0; }
  /// Returns the name to show, or "" if the node has none. The view is valid until the next change.
  std::string_view shown(Node node) const;
  /// Returns the nodes that have this name, in ascending order. Surrounding blanks, invisible
  /// characters and the composition of accents make no difference.
  std::vector<Node> nodes_named(std::string_view name) const;

  /// Whether `set_discreet` has been called for any node.
  bool marks_discreet() const { return !wishes_.empty(); }
  /// Whether the person asks not to be shown to the public. Empty if the file says "unknown".
  std::optional<bool> is_discreet(Node node) const;

 private:
  using TextNumber = Node;
  static constexpr Node none = ~Node{0};
  enum class Wish : std::uint8_t { may_be_shown, unknown, discreet };

  void add_owner(std::string_view normalized_name, Node node);
  void show(Node node, std::string_view name);

  IdTable texts_;                  ///< Every name, both as it is shown and as it is looked up.
  std::vector<TextNumber> shown_;  ///< By node: the name to show, or `none`.
  std::vector<Node> first_owner_;  ///< By text: the first node that has this name, or `none`.
  std::set<std::pair<TextNumber, Node>> other_owners_;  ///< The further nodes that have each name.
  std::vector<Wish> wishes_;                            ///< By node.
};

}  // namespace wormpath
