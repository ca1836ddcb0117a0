#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/sparse.hpp"
#include "graph/adjacency.hpp"

namespace wormpath {

/// Exact 2-hop labels of an undirected graph, from which whole paths can be read. Each node has a
/// "label", a list of its distances to a few "hub" nodes, chosen so that any two connected nodes
/// share a hub on a shortest path between them.
///
/// Nodes are ranked by importance. A node's label holds its distance to each hub that is the
/// best-ranked node on all shortest paths between the two (Pruned Landmark Labeling: Akiba, Iwata
/// and Yoshida, 2013). To get from a distance to a path, PLL keeps a next hop with every entry. MLL
/// (Monotonic Landmark Labeling: Zhang et al., 2022) keeps a smaller table of shortcuts, each with
/// one middle node, and unpacks them. The published MLL sits on a core-tree index; this one sits on
/// plain PLL.
///
/// The best-ranked hubs are in most labels. MLL keeps their distances in a row of bytes for each
/// node, which is smaller than a list of entries and is compared sixteen hubs at a time.
class LabelIndex {
 public:
  enum class Kind { pll, mll };

  struct BuildOptions {
    Kind kind = Kind::mll;
    std::size_t memory_limit = std::size_t{1} << 30;
    /// This is called with the number of nodes done so far. Returning false cancels the build.
    std::function<bool(std::size_t)> keep_going;
  };

  std::string serialize(const Adjacency& graph) const;
  /// Returns nothing unless the bytes are intact and were made for exactly this graph.
  static std::optional<LabelIndex> deserialize(std::string_view bytes, const Adjacency& graph);

  std::size_t bytes() const;

 private:
  friend class LabelBuilder;
  friend class LabelSolver;

  /// An entry has a hub's rank in its high bits and a distance in its low bits, so that entries
  /// sort by hub.
  using Entry = std::uint32_t;
  struct Shortcut {
    Entry entry;
    Node middle;  ///< This is unused if the distance is one.
  };

  static constexpr std::size_t most_row_hubs = 256;
  /// A graph with a longer distance than this gets no rows. The sum of two such distances is less
  /// than `not_in_row`.
  static constexpr std::uint32_t longest_in_row = 63;
  static constexpr std::uint8_t not_in_row = 127;

  /// Returns the smallest sum of two rows' distances to one hub. It is at least `not_in_row` if
  /// they share no hub.
  std::uint32_t least_sum(const std::uint8_t* a, const std::uint8_t* b) const {
    using Lanes = std::uint8_t __attribute__((vector_size(16)));
    Lanes least = ~Lanes{};
    for (std::size_t i = 0; i < row_hubs_; i += sizeof(Lanes)) {
      Lanes left;
      Lanes right;
      std::memcpy(&left, a + i, sizeof left);
      std::memcpy(&right, b + i, sizeof right);
      const Lanes sum = left + right;
      least = sum < least ? sum : least;
    }
    std::uint8_t result = least[0];
    for (std::size_t lane = 1; lane < sizeof(Lanes); ++lane)
      result = std::min<std::uint8_t>(result, least[lane]);
    return result;
  }
  const std::uint8_t* row(Node rank) const { return rows_.data() + rank * row_hubs_; }
  void prefetch_row(Node rank) const {
    for (std::size_t i = 0; i < row_hubs_; i += 64) __builtin_prefetch(row(rank) + i);
  }
  Node hub(Entry entry) const { return entry >> distance_bits_; }
  std::uint32_t distance(Entry entry) const { return entry & ((1U << distance_bits_) - 1); }
  Entry pack(Node hub, std::uint32_t distance) const { return hub << distance_bits_ | distance; }
  std::span<const Entry> label(Node rank) const {
    return {labels_.data() + label_ends_[rank], labels_.data() + label_ends_[rank + 1]};
  }
  std::span<const Shortcut> shortcuts(Node rank) const {
    return {shortcuts_.data() + shortcut_ends_[rank], shortcuts_.data() + shortcut_ends_[rank + 1]};
  }
  template <class Self, class Visit>
  static void for_each_array(Self& self, Visit visit);
  void set_node_count(std::size_t count);

  std::uint32_t distance_bits_ = 0;
  /// The number of hubs kept in `rows_` rather than in `labels_`. It is a multiple of sixteen.
  std::size_t row_hubs_ = 0;
  ZeroedVector<std::uint8_t> rows_;
  std::vector<Node> rank_of_;
  std::vector<Node> node_at_;
  std::vector<std::uint64_t> label_ends_;
  ZeroedVector<Entry> labels_;
  ZeroedVector<Node> next_hops_;  ///< Only PLL has these, one for each entry of `labels_`.
  std::vector<std::uint64_t> shortcut_ends_;
  ZeroedVector<Shortcut> shortcuts_;  ///< Only MLL has these.
};

}  // namespace wormpath
