#pragma once

#include <span>
#include <vector>

#include "routing/core/core_gen.hpp"

namespace wormpath {

/// Records which nodes are in the core (the inner ring) and which are next to it (the outer ring).
/// It is immutable, and is all that the method `auto` needs of a core.
class Rings {
 public:
  /// Members whose lists have since become hidden or gone are left out.
  Rings(const Knowledge& knowledge, std::span<const Node> members)
      : touched_(knowledge.nodes().count()),
        inner_(knowledge.nodes().count()),
        whole_(knowledge.nodes().count()) {
    for (const Node member : members) {
      if (!can_join_core(knowledge, member) &&
          knowledge.lists().state({member}) != ListState::unfinished)
        continue;
      members_.push_back(member);
      touched_[member] = inner_[member] = true;
      whole_[member] = !knowledge.lists().open({member});
      for (const Node neighbor : knowledge.lists().entries({member})) touched_[neighbor] = true;
    }
  }

  /// Builds only the inner ring, for a LazyCore. It loads no lists, and assumes that they are
  /// complete.
  static Rings inner_only(const Knowledge& knowledge, std::span<const Node> members) {
    Rings rings(knowledge, {});
    rings.has_outer_ring_ = false;
    for (const Node member : members) {
      if (!knowledge.nodes().is_person(member)) continue;
      rings.members_.push_back(member);
      rings.touched_[member] = rings.inner_[member] = rings.whole_[member] = true;
    }
    return rings;
  }

  bool has_outer_ring() const { return has_outer_ring_; }
  /// Whether the node is in the inner or the outer ring.
  bool touches(Node node) const { return node < touched_.size() && touched_[node]; }
  bool is_inner(Node node) const { return node < inner_.size() && inner_[node]; }
  /// Whether the rings contain all of this member's neighbors.
  bool is_whole(Node member) const { return whole_[member]; }
  const std::vector<Node>& members() const { return members_; }

 private:
  bool has_outer_ring_ = true;
  std::vector<Node> members_;
  std::vector<bool> touched_;
  std::vector<bool> inner_;
  std::vector<bool> whole_;
};

}  // namespace wormpath
