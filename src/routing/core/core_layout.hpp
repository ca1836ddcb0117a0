#pragma once

#include <span>

#include "wormpath/core_solver.hpp"

namespace wormpath {

/// What WormholeSearch needs of a core. Core and LazyCore implement it. Members are numbered from
/// zero, and a member's number is called its rank.
class CoreLayout : public CoreGraph {
 public:
  virtual Node member(Node rank) const = 0;
  /// Returns the ranks at which a path from the node can enter the core, sorted. A member's only
  /// entry is its own rank, and a neighbor of the core has the ranks of the members next to it.
  virtual std::span<const Node> entries(Node node) const = 0;
  virtual void prefetch_entries(std::span<const Node> /*nodes*/) const {}
  /// Returns, among all entries of these nodes, the member that has the most neighbors. A tie goes
  /// to the member that joined first.
  virtual Node best_entry(std::span<const Node> nodes) const = 0;
  /// Whether the member is a neighbor of `node`, which may be any node of the network.
  virtual bool is_next_to(Node rank, Node node) const = 0;
};

}  // namespace wormpath
