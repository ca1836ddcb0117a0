#pragma once

#include <vector>

#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// Records that a node is something other than an ordinary account. That a node is gone is recorded
/// in ListTable instead.
struct StoredNodeState {
  /// `merged` is another id of the target, and `moved` is an account that names the target as its
  /// successor. A `bystander`, such as an organization, may end a path but not lie within one. An
  /// `unvetted` node might be a bystander, and has not been checked yet. The numbers are stored, so
  /// they must never change.
  enum class Kind { person = 0, merged = 1, moved = 2, redirect = 3, bystander = 4, unvetted = 5 };

  Node node = 0;
  Kind kind = Kind::person;
  std::optional<Node> target;  ///< The node that it was merged into, has moved to or redirects to.
  Date date;
};

/// Stores the latest known state of each node, in the table `node_states`.
class StateTable {
 public:
  explicit StateTable(Store& store) : database_(store.database()) {}

  void put(const StoredNodeState& state);
  std::vector<StoredNodeState> all();
  /// Returns the node, the nodes that lead to it, and the nodes that it was merged into or has
  /// moved to, transitively.
  std::vector<Node> with_aliases(Node node);
  /// Deletes the node's state, and every state that has the node as its target.
  void erase(Node node);

 private:
  Database& database_;
};

}  // namespace wormpath
