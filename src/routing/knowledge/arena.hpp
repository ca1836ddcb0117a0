#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "base/sparse.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

/// Hands out runs of nodes that never move and are all freed together.
class Arena {
 public:
  Arena() = default;
  Arena(Arena&&) = default;
  Arena& operator=(Arena&&) = default;

  Node* allocate(std::size_t count) {
    if (count > left_) {
      left_ = std::max(count, std::size_t{1} << std::min<std::size_t>(14 + 3 * blocks_.size(), 21));
      next_ = blocks_.emplace_back(left_).data();
    }
    Node* run = next_;
    next_ += count;
    left_ -= count;
    used_ += count;
    return run;
  }

  std::size_t bytes() const { return used_ * sizeof(Node); }

 private:
  std::vector<ZeroedVector<Node>> blocks_;
  Node* next_ = nullptr;
  std::size_t left_ = 0;
  std::size_t used_ = 0;
};

}  // namespace wormpath
