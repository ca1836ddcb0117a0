#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// The nodes whose facts have changed most recently, oldest first. EdgeIndex writes it, and a
/// search that keeps a result between inquiries reads it to learn whether that result still holds.
class ChangeLog {
 public:
  void add(Node node) {
    if (nodes_.size() == capacity) {
      nodes_.erase(nodes_.begin(), nodes_.begin() + capacity / 2);
      dropped_ += capacity / 2;
    }
    nodes_.push_back(node);
  }

  /// The number of changes so far.
  std::uint64_t count() const { return dropped_ + nodes_.size(); }
  /// Returns the changes that came after the first `count`, or nothing if the log no longer has
  /// them all. The span is valid until the next change.
  std::optional<std::span<const Node>> since(std::uint64_t count) const {
    if (count < dropped_) return std::nullopt;
    return std::span(nodes_).subspan(count - dropped_);
  }

 private:
  static constexpr std::size_t capacity = 1 << 16;

  std::vector<Node> nodes_;
  std::uint64_t dropped_ = 0;
};

}  // namespace wormpath
