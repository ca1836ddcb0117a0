#pragma once

#include <array>
#include <optional>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/gateway.hpp"

namespace wormpath {

/// A baseline: bidirectional search that expands one node at a time, on the side that has seen
/// fewer, and stops at the first meeting. Its path can be one hop too long.
class BalancedSearch {
 public:
  explicit BalancedSearch(Gateway& gateway)
      : gateway_(gateway), lists_(gateway.knowledge().lists()) {}

  /// Returns the length of the path that it finds, or nothing if there is none or it sets `stop`.
  std::optional<std::size_t> length(Node source, Node target, Stop& stop);

 private:
  Gateway& gateway_;
  const OwnLists& lists_;
  std::array<Ball, 2> balls_;
};

}  // namespace wormpath
