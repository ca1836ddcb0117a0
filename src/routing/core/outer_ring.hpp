#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "routing/knowledge/node_keys.hpp"
#include "routing/knowledge/node_states.hpp"

namespace wormpath {

/// CoreGen's priority queue. It holds the neighbors of a growing core, ranked by how many members'
/// lists contain them.
class OuterRing {
 public:
  OuterRing(const NodeStates& nodes, const NodeKeys& keys, std::uint64_t random_seed)
      : nodes_(nodes), keys_(keys), salt_(random_seed) {}

  /// Removes a node from the ring permanently.
  void exclude(Node node);
  /// Counts the list of a new member. `remaining` is the most nodes that will still join.
  void count(std::span<const Node> neighbors, std::size_t remaining);
  /// Returns the node that is in the most members' lists. Ties are broken by a seeded hash of the
  /// id.
  std::optional<Node> best();
  /// Visits the nodes from the best down, until `visit` returns false.
  void peek(const std::function<bool(Node)>& visit) const;
  std::size_t size() const;

 private:
  struct Ranked {
    std::uint32_t count;
    Node node;
    std::uint64_t tie;
    bool beats(const Ranked& other) const {
      return count != other.count ? count > other.count : tie > other.tie;
    }
  };
  static constexpr std::uint32_t excluded = 1U << 31;

  void fit();
  void raise(Node node);
  void sift_up(std::size_t index, Ranked entry);
  void place(std::size_t index, const Ranked& entry);
  void remove(std::size_t index);

  const NodeStates& nodes_;
  const NodeKeys& keys_;
  std::uint64_t salt_;
  std::vector<std::uint32_t> counts_;
  /// Each node's index in the heap plus one, or zero if it is not in the heap.
  std::vector<std::uint32_t> positions_;
  std::vector<Ranked> heap_;
  /// For each count, how many nodes of the ring have at least that count.
  std::vector<std::size_t> at_least_;
  std::vector<Node> risen_;
  std::uint32_t threshold_ = 1;
};

}  // namespace wormpath
