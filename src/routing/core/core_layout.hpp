#pragma once

#include <span>

#include "wormpath/core_solver.hpp"

namespace wormpath {

/// A core as routing through it needs it. Its members are numbered from zero, by rank.
class CoreLayout : public CoreGraph {
 public:
  virtual Node member(Node rank) const = 0;
  /// For a node of either ring: its own rank if it is inner, else the ranks next to it, sorted.
  virtual std::span<const Node> entries(Node node) const = 0;
  virtual void prefetch_entries(std::span<const Node> /*nodes*/) const {}
  /// Of all entries of these nodes, the one with the longest list; of several such, the first to
  /// join.
  virtual Node best_entry(std::span<const Node> nodes) const = 0;
  /// For any node.
  virtual bool is_next_to(Node rank, Node node) const = 0;
};

}  // namespace wormpath
