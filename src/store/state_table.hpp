#pragma once

#include <vector>

#include "store/store.hpp"
#include "wormpath/facts.hpp"

namespace wormpath {

/// What a node is, where that is not simply a person. That one is gone is kept with its lists.
struct StoredNodeState {
  /// The numbers are stored, so they never change.
  enum class Kind { person = 0, merged = 1, moved = 2, redirect = 3, bystander = 4, unvetted = 5 };

  Node node = 0;
  Kind kind = Kind::person;
  std::optional<Node> target;  ///< What it was merged into, has moved to or redirects to.
  Date date;
};

/// The latest word on each node's state.
class StateTable {
 public:
  explicit StateTable(Store& store) : database_(store.database()) {}

  void put(const StoredNodeState& state);
  std::vector<StoredNodeState> all();
  /// The node, and all whose states make them another id or name for it.
  std::vector<Node> with_aliases(Node node);
  void erase(Node node);

 private:
  Database& database_;
};

}  // namespace wormpath
