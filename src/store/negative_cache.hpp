#pragma once

#include <utility>
#include <vector>

#include "store/sqlite.hpp"

namespace wormpath {

/// Remembers the nodes for which a table has no data. A search asks about thousands of such nodes,
/// and the next search asks about the same ones again. The cache is cleared after a rollback, and
/// whenever another connection has written.
class NegativeCache {
 public:
  explicit NegativeCache(Database& database) : database_(database) {}

  bool contains(Node node) {
    refresh();
    return node < absent_.size() && absent_[node];
  }
  /// Call this within the Snapshot or Transaction in which the data was found to be missing.
  void add(Node node) {
    refresh();
    if (node >= absent_.size()) absent_.resize(std::size_t{node} + node / 2 + 1);
    absent_[node] = true;
  }
  /// Call this whenever data for the node is written.
  void remove(Node node) {
    if (node < absent_.size()) absent_[node] = false;
  }

 private:
  void refresh() {
    const std::uint64_t now = database_.invalidation_count();
    if (std::exchange(change_count_, now) != now) absent_.clear();
  }

  Database& database_;
  std::vector<bool> absent_;
  std::uint64_t change_count_ = 0;
};

}  // namespace wormpath
