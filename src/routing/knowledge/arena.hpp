#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "base/sparse.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// Allocates uninitialised arrays of nodes, which never move and are all freed together. DatedLists
/// and EdgeRows keep their entries in one.
class Arena {
 public:
  Node* allocate(std::size_t count) {
    if (count > left_) add_block(count);
    Node* run = next_;
    next_ += count;
    left_ -= count;
    used_ += count;
    return run;
  }

  std::size_t bytes() const { return used_ * sizeof(Node); }

 private:
  // The first, smaller blocks come from the heap, which usually has that much memory ready for use.
  void add_block(std::size_t count) {
    constexpr std::size_t first_size = std::size_t{1} << 14;
    constexpr std::size_t full_size = std::size_t{1} << 21;
    left_ = std::max(count, std::min(full_size, first_size << (3 * first_blocks_.size())));
    if (left_ >= full_size) {
      next_ = full_blocks_.emplace_back(left_).data();
      return;
    }
    next_ = first_blocks_.emplace_back(std::make_unique_for_overwrite<Node[]>(left_)).get();
    prefer_large_pages(next_, left_ * sizeof(Node));
  }

  std::vector<std::unique_ptr<Node[]>> first_blocks_;
  std::vector<ZeroedVector<Node>> full_blocks_;
  Node* next_ = nullptr;
  std::size_t left_ = 0;
  std::size_t used_ = 0;
};

}  // namespace wormpath
