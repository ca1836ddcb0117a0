#pragma once

#include <array>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/stepping/cost_estimator.hpp"
#include "routing/stepping/side_ball.hpp"

namespace wormpath {

/// A length greater than that of any path.
inline constexpr std::uint32_t infinite_length = 1U << 30;

/// Computes the lower bound on a path's length for StepSearch. It makes no request.
///
/// It grows two balls (breadth-first search trees) over every edge that some list suggests and no
/// fact rules out: side 0 forwards from the source, and side 1 backwards from the target. A ball
/// stops at the first layer that has an open node, which is one that may have unseen edges. The
/// open nodes of that layer are the side's boundary. A node that is in both balls is a meeting.
class BoundSearch {
 public:
  /// Which nodes a ball stops at.
  enum class StopAt {
    open,  ///< A ball stops at every open node, so the bound is proven.
    /// A ball stops only at open nodes that can still be read, as if the others hid nothing. Such a
    /// bound only steers the search.
    readable,
  };

  explicit BoundSearch(Knowledge& knowledge) : knowledge_(knowledge), estimator_(knowledge) {}

  /// Grows the balls until the bound is found, or has reached `known_length`.
  void compute(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  /// Computes the same bound as `compute`, but loads as few nodes from the cache as it can. A
  /// boundary may then include nodes that loading would show to be closed.
  void compute_bound_only(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  /// Adds up to `layers` layers beyond each boundary, as far as a path of `longest` hops could use
  /// them. In the last layer that such a path could use, only meetings are added.
  void widen(std::uint32_t layers, std::uint32_t longest);

  /// No path is shorter than this. It is `infinite_length` if no path exists.
  std::uint32_t bound() const { return bound_; }
  /// Returns a list that keeps the bound from rising and that no request can complete, if there is
  /// one.
  std::optional<Query> obstacle() const;
  /// If the bound is `infinite_length`, returns the side whose ball cannot grow any further.
  int exhausted_side() const {
    return sides_[0].ball.frontier().empty() && sides_[0].boundary.empty() ? 0 : 1;
  }

  /// How much more a list is worth on each side because later inquiries will use it too. It is a
  /// copy of Gateway::reuse. A side with a factor above 1 keeps its ball from one call to the next.
  std::array<double, 2> reuse{1, 1};

  /// Returns the list that a side follows from the node: the out-list for side 0, and the in-list
  /// for side 1.
  static Query query(int side, Node node) {
    return {node, side == 0 ? Direction::out : Direction::in};
  }
  const Ball& ball(int side) const { return sides_[side].ball; }
  /// The depth of the side's boundary.
  std::uint32_t radius(int side) const { return sides_[side].radius; }
  std::span<const Node> boundary(int side) const { return sides_[side].boundary; }
  /// Changes whenever the side's boundary is found anew, rather than kept from an earlier call.
  std::uint64_t boundary_version(int side) const { return boundary_versions_[side]; }
  bool is_on_boundary(int side, Node node) const;
  /// Whether the side has nothing left to read, so that its boundary consists of open nodes that
  /// cannot be read.
  bool is_blocked(int side) const { return sides_[side].is_blocked; }
  /// The estimated chance that the likeliest path from the ball's root to the node is real. It is 1
  /// if the path is confirmed.
  double chance(int side, Node node) const {
    return sides_[side].chances[sides_[side].ball.position(node)];
  }
  /// The nodes that are in both balls. Each stands for a path that may be real.
  std::span<const Node> meetings() const { return meetings_; }
  std::uint32_t length_through(Node meeting) const {
    return sides_[0].ball.depth_of(meeting) + sides_[1].ball.depth_of(meeting);
  }
  /// Whether the edge is unknown, and some step could decide it.
  bool can_be_decided(Query query, Node neighbor);

 private:
  enum class Add : std::uint8_t { all_neighbors, only_meetings };

  void grow_to_bound(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  /// Loads up to `most` of the meetings, or of each boundary's nodes, that determine the bound.
  void load_witnesses(std::size_t most);
  /// Starts both sides at their roots, except that a side whose root later inquiries share keeps
  /// its ball if it can.
  void start_sides(std::array<Node, 2> roots, StopAt stop_at);
  bool try_keep(int side, Node root);
  void add_meeting(Node node);
  void find_boundary(int side);
  void stop_at_unreadable_nodes(int side);
  void grow(int side, std::size_t most_nodes, Add add = Add::all_neighbors);
  /// Adds `neighbor` to the ball by its edge from the node at position `from`. `listed_in` is the
  /// list that suggests an unconfirmed edge, and is empty for a known edge.
  void reach(int side, std::uint32_t from, Node neighbor, std::optional<Direction> listed_in);
  std::uint32_t shortest_meeting() const;
  bool may_be_adjacent(std::span<const Node> near_source, std::span<const Node> near_target) const;

  Knowledge& knowledge_;
  CostEstimator estimator_;
  StopAt stop_at_ = StopAt::open;
  bool loads_all_it_reaches_ = true;
  std::array<SideBall, 2> sides_;
  /// The state of Knowledge when the sides were last computed, if they can be kept.
  struct Version {
    std::uint64_t revision;
    std::uint64_t changes;
  };
  std::optional<Version> version_;
  std::array<bool, 2> is_kept_{};  ///< Whether a side was kept rather than grown from its root.
  std::array<std::uint64_t, 2> boundary_versions_{};
  std::vector<Node> meetings_;
  std::uint32_t bound_ = 0;
};

}  // namespace wormpath
