#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "routing/knowledge/node_keys.hpp"
#include "routing/knowledge/node_states.hpp"

namespace wormpath {

/// CoreGen's queue: the neighbors of a growing core, ranked by how many core nodes name them.
class OuterRing {
 public:
  OuterRing(const NodeStates& nodes, const NodeKeys& keys, std::uint64_t random_seed)
      : nodes_(nodes), keys_(keys), salt_(random_seed) {}

  /// Takes a node out of the ring for good.
  void exclude(Node node);
  /// Counts the list of a new core node. At most `remaining` more nodes will join.
  void count(std::span<const Node> neighbors, std::size_t remaining);
  /// The node named most; ties go by a seeded hash of the id.
  std::optional<Node> best();
  /// Offers the nodes from the best down, until `visit` returns false.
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
  std::vector<std::uint32_t> positions_;  ///< One more than the node's index in the heap, or zero.
  std::vector<Ranked> heap_;
  std::vector<std::size_t> at_least_;  ///< How many ring nodes have each count, or more.
  std::vector<Node> risen_;
  std::uint32_t threshold_ = 1;
};

}  // namespace wormpath
