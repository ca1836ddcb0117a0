#pragma once

#include <cstdint>

#include "store/sqlite.hpp"

namespace wormpath {

/// Returns the highest node number in the store, or zero if it has no nodes.
inline std::int64_t highest_node_in(Database& database) {
  return database.number("SELECT max(node) FROM nodes").value_or(0);
}

/// Lets the tables check each node number that they read, so that a damaged row cannot lead to an
/// index out of range. It caches the highest number, and queries again only for a higher one, which
/// another process may have added.
class NodeBound {
 public:
  explicit NodeBound(Database& database) : database_(database) {}

  bool includes(std::int64_t node) {
    if (node > highest_) highest_ = highest_node_in(database_);
    return node >= 0 && node <= highest_;
  }

 private:
  Database& database_;
  std::int64_t highest_ = 0;
};

}  // namespace wormpath
