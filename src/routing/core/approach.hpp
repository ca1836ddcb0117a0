#pragma once

#include <array>
#include <optional>
#include <vector>

#include "routing/core/layers.hpp"
#include "routing/core/lazy_core.hpp"
#include "routing/core/rings.hpp"
#include "routing/knowledge/gateway.hpp"

namespace wormpath {

/// The part of the WormHole paper's Algorithm 2 that reads lists.
class Approach {
 public:
  struct Side {
    Layers layers;
    std::vector<Node> touching;  ///< The frontier's nodes in either ring; empty until arrived.
    bool inner = false;          ///< Whether `touching` is in the inner ring.
    /// The depth and node of the first list that was not complete.
    std::optional<std::pair<std::uint32_t, Node>> gap;
  };

  /// `lazy_core` tells of the outer ring, if `rings` has none.
  Approach(const Knowledge& knowledge, const Rings& rings, LazyCore* lazy_core = nullptr)
      : knowledge_(knowledge), rings_(rings), lazy_core_(lazy_core) {}

  /// Fetches the lists that it needs. The ends must differ.
  Stop run(Node source, Node target, Gateway& gateway) { return advance(source, target, &gateway); }
  /// Gets as far as the known lists allow, and returns those that it needs next; none if it has
  /// finished. They are valid until the next call.
  std::span<const Query> missing_lists(Node source, Node target) {
    return advance(source, target, nullptr) == Stop::none ? std::span<const Query>() : missing_;
  }
  const std::array<Side, 2>& sides() const { return sides_; }
  const std::optional<Node>& meeting() const { return meeting_; }
  /// From a node that a side has reached to that side's end, both included. Empties `path` if
  /// the lists no longer lead there.
  void append_path_to_end(int index, Node node, std::vector<Node>& path) const;
  /// Breaks a tie between two nodes.
  bool prefers(Node challenger, Node holder) const {
    return knowledge_.keys().of(challenger) < knowledge_.keys().of(holder);
  }

 private:
  void look_for_core(Side& side);
  Stop advance(Node source, Node target, Gateway* gateway);
  Stop expand(int index, Gateway* gateway);

  const Knowledge& knowledge_;
  const Rings& rings_;
  LazyCore* lazy_core_;
  std::array<Side, 2> sides_;
  std::optional<Node> meeting_;
  std::vector<Query> missing_;
  std::vector<std::span<const Node>> layer_lists_;
};

}  // namespace wormpath
