#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "wormpath/types.hpp"

namespace wormpath {

/// Immutable neighbor lists that share one array (compressed sparse rows). Graph stores its links
/// in this form.
class Adjacency {
 public:
  Adjacency() = default;
  /// The neighbors of node `v` are `targets[offsets[v] .. offsets[v + 1])`.
  Adjacency(std::vector<std::uint64_t> offsets, std::vector<Node> targets)
      : offsets_(std::move(offsets)), targets_(std::move(targets)) {}

  std::span<const Node> operator[](Node node) const {
    return {targets_.data() + offsets_[node], targets_.data() + offsets_[node + 1]};
  }
  std::size_t node_count() const { return offsets_.size() - 1; }
  std::size_t entry_count() const { return targets_.size(); }

  /// Appends empty lists until there are `count` nodes.
  void extend_to(std::size_t count) { offsets_.resize(count + 1, targets_.size()); }

 private:
  std::vector<std::uint64_t> offsets_{0};
  std::vector<Node> targets_;
};

}  // namespace wormpath
