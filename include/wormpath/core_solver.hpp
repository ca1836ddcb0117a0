// CoreSolver lets you replace the shortest-path search inside the core, the set of well-connected
// nodes that the methods `e`, `h` and `m` route through. Pass a CoreSolverFactory as
// RouteOptions::core_solver.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// The undirected graph of the core's members. They are numbered from zero by falling degree, and
/// these numbers are not the oracle's node numbers.
class CoreGraph {
 public:
  virtual ~CoreGraph() = default;
  /// Returns the number of members.
  virtual std::size_t size() const = 0;
  /// Returns the member's neighbors within the core, in ascending order.
  virtual std::span<const Node> neighbors(Node node) const = 0;
};

/// Finds shortest paths in a CoreGraph. Each Router has its own solver, so a solver needs no locks.
class CoreSolver {
 public:
  virtual ~CoreSolver() = default;
  /// Finds a shortest path from any node of `from` to any node of `to`. If there is one, writes it
  /// to `path`, which is empty on entry, including both of its ends, and returns true. Returns
  /// false if the sets are not connected. Both sets are sorted and not empty, and they may overlap.
  virtual bool connect(std::span<const Node> from, std::span<const Node> to,
                       std::vector<Node>& path) = 0;
};

/// Creates a solver for a core. A Router calls it before its first inquiry, and again whenever the
/// core has changed. The graph outlives the solver.
using CoreSolverFactory = std::function<std::unique_ptr<CoreSolver>(const CoreGraph&)>;

}  // namespace wormpath
