#pragma once

#include <array>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/stepping/cost_estimator.hpp"

namespace wormpath {

/// A length beyond that of any path.
inline constexpr std::uint32_t infinite_length = 1U << 30;

/// Two balls around the ends of an inquiry, over every edge that a list suggests and no fact rules
/// out. Side 0 grows from the source, side 1 towards the target. Nothing here spends.
class BoundSearch {
 public:
  /// Which nodes a ball stops at.
  enum class StopAt {
    open,      ///< All that may have unseen edges. The bound is then a proof.
    readable,  ///< Only those that can still be read, as if the others hid nothing.
  };

  explicit BoundSearch(Knowledge& knowledge) : knowledge_(knowledge), estimator_(knowledge) {}

  /// Grows the balls until the bound is found, or has reached `known_length`.
  void compute(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  /// The same bound, for which it loads as few nodes as it can. A rim may then hold closed ones.
  void compute_bound_only(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  /// Adds up to so many layers past each rim, as far as paths of `longest` hops could use them.
  /// Of the last layer that they could use, only the meetings are added.
  void widen(std::uint32_t layers, std::uint32_t longest);

  /// No path is shorter; `infinite_length` if there is none.
  std::uint32_t bound() const { return bound_; }
  /// What keeps the bound down that no request can change, if anything.
  std::optional<Query> obstacle() const;
  /// The side whose ball has nowhere to go, if the bound is `infinite_length`.
  int exhausted_side() const {
    return balls_[0].frontier().empty() && boundaries_[0].empty() ? 0 : 1;
  }

  /// See Gateway::reuse. It steers the search, and has no bearing on the bound.
  std::array<double, 2> reuse{1, 1};

  static Query query(int side, Node node) {
    return {node, side == 0 ? Direction::out : Direction::in};
  }
  const Ball& ball(int side) const { return balls_[side]; }
  /// The depth of the side's rim, and the nodes of that layer which made it one.
  std::uint32_t radius(int side) const { return radii_[side]; }
  std::span<const Node> boundary(int side) const { return boundaries_[side]; }
  bool is_on_boundary(int side, Node node) const;
  /// Whether the side has nothing left to read, so that its rim is of nodes that are merely open.
  bool is_blocked(int side) const { return blocked_[side]; }
  /// That the likeliest way from the side's end to the node is real; 1 if it is known to be.
  double chance(int side, Node node) const { return chances_[side][balls_[side].position(node)]; }
  /// The nodes in both balls. Each stands for a path that may be real.
  std::span<const Node> meetings() const { return meetings_; }
  std::uint32_t length_through(Node meeting) const {
    return balls_[0].depth_of(meeting) + balls_[1].depth_of(meeting);
  }
  /// Whether it is unknown if the two are joined, and a step could tell.
  bool can_be_decided(Query query, Node neighbor);

 private:
  enum class Add : std::uint8_t { all_neighbors, only_meetings };

  void grow_to_bound(Node source, Node target, std::uint32_t known_length, StopAt stop_at);
  void load_witnesses(std::size_t most);
  void find_boundary(int side);
  void stop_at_unreadable_nodes(int side);
  void grow(int side, std::size_t most_nodes, Add add = Add::all_neighbors);
  /// `listed_in` is the list that suggests the edge; empty for one that is known.
  void reach(int side, std::uint32_t from, Node neighbor, std::optional<Direction> listed_in);
  std::uint32_t shortest_meeting() const;
  bool may_be_adjacent(const std::array<std::vector<Node>, 2>& boundaries) const;

  Knowledge& knowledge_;
  CostEstimator estimator_;
  StopAt stop_at_ = StopAt::open;
  bool loads_all_it_reaches_ = true;
  std::array<Ball, 2> balls_;
  std::array<std::vector<float>, 2> chances_;  ///< By position in the ball.
  std::array<std::vector<Node>, 2> boundaries_;
  std::array<std::uint32_t, 2> radii_{};
  std::array<bool, 2> blocked_{};
  std::vector<Node> meetings_;
  std::uint32_t bound_ = 0;
};

}  // namespace wormpath
