#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "routing/core/layers.hpp"
#include "routing/core/rings.hpp"

namespace wormpath {

/// The part of the WormHole paper's Algorithm 2 that reads lists: each end expands whole layers
/// until the two meet or it touches the rings.
///
/// Which lists it reads, and the paths that it gives, do not depend on what else is cached, nor on
/// the order in which a server lists neighbors.
class Approach {
 public:
  /// Must put the given lists into the cache, or say why not.
  using Supplier = std::function<Stop(std::span<const Query>)>;

  struct Side {
    Layers layers;
    std::vector<Node> touching;  ///< The frontier's nodes in either ring; empty until arrived.
    bool inner = false;          ///< Whether `touching` is in the inner ring.
    /// The depth and state of the first list that was not complete.
    std::optional<std::pair<std::uint32_t, ListState>> gap;
  };

  Approach(const ListCache& lists, const Rings& rings) : lists_(lists), rings_(rings) {}

  /// The ends must differ.
  Stop run(Node source, Node target, const Supplier& supply);
  const std::array<Side, 2>& sides() const { return sides_; }
  const std::optional<Node>& meeting() const { return meeting_; }
  /// From a node that a side has reached to that side's end, both included.
  void append_path_to_end(int index, Node node, std::vector<Node>& path) const;
  /// Breaks a tie between two nodes.
  bool prefers(Node challenger, Node holder) const {
    return lists_.key(challenger) < lists_.key(holder);
  }

 private:
  void look_for_core(Side& side);
  Stop expand(int index, const Supplier& supply);

  const ListCache& lists_;
  const Rings& rings_;
  std::array<Side, 2> sides_;
  std::optional<Node> meeting_;
  std::vector<Query> missing_;
  std::vector<std::span<const Node>> layer_lists_;
};

}  // namespace wormpath
