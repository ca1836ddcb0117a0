#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <vector>

#include "graph/adjacency.hpp"
#include "text/hash.hpp"

namespace wormpath {

/// Estimates, for all nodes at once, the total weight that has been placed within a growing radius.
///
/// Each weight w draws 32 ranks from the exponential distribution of rate w. The least rank within
/// a ball is then exponential with the ball's total weight as its rate, and taking minima along
/// edges counts each weight once, however many paths lead to it. One pass over the edges widens
/// every ball by a hop.
class BallSums {
 public:
  explicit BallSums(const Adjacency& graph)
      : graph_(graph), now_(graph.node_count(), empty_ranks()), next_(graph.node_count()) {}

  /// Places a weight at a node. `key` selects the random draws, so each placement needs a different
  /// one.
  void place(Node node, float weight, std::uint64_t key) {
    if (weight < negligible) return;
    const float* draw = &draws()[mix(key) % (draws().size() - rank_count)];
    for (Lanes& ranks : now_[node]) {
      ranks = least(ranks, Lanes{draw[0], draw[1], draw[2], draw[3]} / weight);
      draw += lane_count;
    }
  }

  /// Increases the radius by one hop.
  void widen() {
    for (Node node = 0; node < graph_.node_count(); ++node) {
      Ranks ranks = now_[node];
      for (const Node neighbor : graph_[node]) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < rank_count / lane_count; ++i)
          ranks[i] = least(ranks[i], now_[neighbor][i]);
      }
      next_[node] = ranks;
    }
    now_.swap(next_);
  }

  /// Estimates the total weight within the current radius of the node.
  float sum(Node node) const {
    if (now_[node][0][0] == nothing) return 0;
    Lanes total{};
    for (const Lanes ranks : now_[node]) total += ranks;
    return (rank_count - 1) / (total[0] + total[1] + total[2] + total[3]);
  }

 private:
  static constexpr std::size_t rank_count = 32;
  static constexpr std::size_t lane_count = 4;
  static constexpr float nothing = 1e30F;
  static constexpr float negligible = 1e-15F;
  /// GCC and Clang compile this type to vector instructions where the CPU has them.
  using Lanes = float __attribute__((vector_size(lane_count * sizeof(float))));
  using Ranks = std::array<Lanes, rank_count / lane_count>;

  static Lanes least(Lanes a, Lanes b) {
    return a < b ? a : b;
  }
  static Ranks empty_ranks() {
    Ranks ranks{};
    ranks.fill(Lanes{} + nothing);
    return ranks;
  }
  static const std::vector<float>& draws() {
    static const std::vector<float> table = [] {
      std::vector<float> values(std::size_t{1} << 20);
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] =
            static_cast<float>(-std::log((static_cast<double>(mix(i) >> 11) + 0.5) * 0x1p-53));
      }
      return values;
    }();
    return table;
  }

  const Adjacency& graph_;
  std::vector<Ranks> now_;
  std::vector<Ranks> next_;
};

}  // namespace wormpath
