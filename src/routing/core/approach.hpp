#pragma once

#include <array>
#include <optional>
#include <vector>

#include "routing/core/layers.hpp"
#include "routing/core/lazy_core.hpp"
#include "routing/core/rings.hpp"
#include "routing/knowledge/gateway.hpp"

namespace wormpath {

/// The first phase of the WormHole paper's Algorithm 2, and the only one that fetches. It searches
/// outwards from the source and the target until each reaches the core (the inner ring) or a
/// neighbor of the core (the outer ring), or the two searches meet. WormholeSearch completes the
/// path.
class Approach {
 public:
  /// The search from the source (index 0) or from the target (index 1).
  struct Side {
    Layers layers;
    /// The frontier's nodes in the inner ring or, if there are none, in the outer ring. It is empty
    /// until the search reaches a ring.
    std::vector<Node> touching;
    bool inner = false;  ///< Whether `touching` is in the inner ring.
    /// The depth and owner of the first list that was not complete. The search may have missed
    /// nodes beyond that depth.
    std::optional<std::pair<std::uint32_t, Node>> gap;
  };

  /// `lazy_core` identifies the outer ring, and is needed if `rings` has only the inner one.
  Approach(const Knowledge& knowledge, const Rings& rings, LazyCore* lazy_core = nullptr)
      : knowledge_(knowledge), rings_(rings), lazy_core_(lazy_core) {}

  /// Runs both searches, and fetches the lists that they need. The source and target must differ.
  Stop run(Node source, Node target, Gateway& gateway) { return advance(source, target, &gateway); }
  /// Runs both searches as far as the known lists allow, and returns the lists that they need next.
  /// The result is empty if they have finished, and is valid until the next call.
  std::span<const Query> missing_lists(Node source, Node target) {
    return advance(source, target, nullptr) == Stop::none ? std::span<const Query>() : missing_;
  }
  const std::array<Side, 2>& sides() const { return sides_; }
  /// The node at which the two searches met, if they did.
  const std::optional<Node>& meeting() const { return meeting_; }
  /// Appends the path from `node` to the root of side `index`, both included. It empties `path` if
  /// the lists have changed and no longer lead there.
  void append_path_to_end(int index, Node node, std::vector<Node>& path) const;
  /// Breaks a tie between two nodes. Returns true if `challenger` wins.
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
