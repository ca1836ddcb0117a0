#pragma once

#include <utility>
#include <vector>

#include "store/sqlite.hpp"

namespace wormpath {

/// The nodes on which a table is known to have nothing. A search asks about thousands of them, and
/// the next search about the same again. All is forgotten once another connection has written.
class NegativeCache {
 public:
  explicit NegativeCache(Database& database) : database_(database) {}

  bool contains(Node node) {
    refresh();
    return node < absent_.size() && absent_[node];
  }
  /// Call in the Snapshot or Transaction that showed it.
  void add(Node node) {
    refresh();
    if (node >= absent_.size()) absent_.resize(std::size_t{node} + node / 2 + 1);
    absent_[node] = true;
  }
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
