#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "routing/labels/label_index.hpp"
#include "wormpath/core_solver.hpp"

namespace wormpath {

/// The CoreSolver of the method `m`, which reads shortest paths from a LabelIndex. Each thread
/// needs its own solver, and the index must outlive it.
class LabelSolver final : public CoreSolver {
 public:
  explicit LabelSolver(const LabelIndex& index);

  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override;

 private:
  using Entry = LabelIndex::Entry;

  /// The best-ranked hub on a shortest path, and that path's length.
  struct Peak {
    std::uint32_t length;
    Node hub;
    std::uint32_t down;  ///< The distance from the hub to the target.
  };

  Peak peak_in_rows(std::span<const Node> from, std::span<const Node> to) const;
  Peak peak_in_labels(std::span<const Node> from, std::span<const Node> to);
  const Entry* find(Node rank, Node hub) const;
  /// Whether the node's label puts the hub at that distance.
  bool reaches(Node rank, Node hub, std::uint32_t distance) const;
  Node nearest(std::span<const Node> nodes, Node hub, std::uint32_t distance) const;
  void climb(Node rank, Node hub, std::uint32_t distance, std::vector<Node>& path) const;
  void unpack(Node from, Node to, std::vector<Node>& path) const;

  const LabelIndex& index_;
  /// The distance from the source set to each hub. Every element is `far` between calls.
  std::vector<std::uint16_t> to_hub_;
};

}  // namespace wormpath
