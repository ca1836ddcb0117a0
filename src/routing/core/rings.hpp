#pragma once

#include <span>
#include <vector>

#include "routing/core/core_gen.hpp"

namespace wormpath {

/// Which nodes are in the core or next to it. Immutable. It is all that `auto` needs of a core.
class Rings {
 public:
  /// Members whose lists have since become hidden or gone are left out.
  Rings(const ListCache& lists, std::span<const Node> members)
      : touched_(lists.node_count()), inner_(lists.node_count()) {
    for (const Node member : members) {
      if (!can_join_core(lists.state({member})) && lists.state({member}) != ListState::unfinished)
        continue;
      members_.push_back(member);
      touched_[member] = inner_[member] = true;
      for (const Node neighbor : lists.neighbors({member})) touched_[neighbor] = true;
    }
  }

  /// Whether the node is in the inner or the outer ring.
  bool touches(Node node) const { return node < touched_.size() && touched_[node]; }
  bool is_inner(Node node) const { return node < inner_.size() && inner_[node]; }
  const std::vector<Node>& members() const { return members_; }

 private:
  std::vector<Node> members_;
  std::vector<bool> touched_;
  std::vector<bool> inner_;
};

}  // namespace wormpath
