#pragma once

#include <array>
#include <vector>

#include "routing/knowledge/ball.hpp"
#include "routing/stepping/appraiser.hpp"

namespace wormpath {

/// A length beyond that of any path.
inline constexpr std::uint32_t endless = 1U << 30;

/// Two balls around the ends of an inquiry, over every edge that a list suggests and no fact rules
/// out. Side 0 grows from the source, side 1 towards the target. Nothing here spends.
class Outlook {
 public:
  /// Which nodes a ball stops at.
  enum class Rim {
    open,      ///< All that may have unseen edges. The bound is then a proof.
    readable,  ///< Only those that can still be read, as if the others hid nothing.
  };

  explicit Outlook(Knowledge& knowledge) : knowledge_(knowledge), appraiser_(knowledge) {}

  /// Grows the balls until the bound is found, or has reached `known_length`.
  void survey(Node source, Node target, std::uint32_t known_length, Rim rim);
  /// The same bound, for which it loads as few nodes as it can. A rim may then hold closed ones.
  void survey_for_bound(Node source, Node target, std::uint32_t known_length, Rim rim);
  /// Adds up to so many layers past each rim, as far as paths of `longest` hops could use them.
  /// Of the last layer that they could use, only the meetings are added.
  void widen(std::uint32_t layers, std::uint32_t longest);

  /// No path is shorter; `endless` if there is none.
  std::uint32_t bound() const { return bound_; }
  /// What keeps the bound down that no request can change, if anything.
  std::optional<Query> obstacle() const;
  /// The side whose ball has nowhere to go, if the bound is `endless`.
  int enclosed_side() const { return balls_[0].frontier().empty() && rims_[0].empty() ? 0 : 1; }

  /// See Gateway::reuse. It steers the search, and has no bearing on the bound.
  std::array<double, 2> reuse{1, 1};

  static Query query(int side, Node node) {
    return {node, side == 0 ? Direction::out : Direction::in};
  }
  const Ball& ball(int side) const { return balls_[side]; }
  /// The depth of the side's rim, and the nodes of that layer which made it one.
  std::uint32_t radius(int side) const { return radii_[side]; }
  std::span<const Node> rim(int side) const { return rims_[side]; }
  bool is_on_rim(int side, Node node) const;
  /// Whether the side has nothing left to read, so that its rim is of nodes that are merely open.
  bool is_walled_in(int side) const { return walled_in_[side]; }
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
  void grow_to_bound(Node source, Node target, std::uint32_t known_length, Rim rim);
  void load_witnesses(std::size_t most);
  void find_rim(int side);
  void fall_back_on_walls(int side);
  void grow(int side, std::size_t most_nodes, bool only_meetings = false);
  /// `listed_in` is the list that suggests the edge; empty for one that is known.
  void reach(int side, std::uint32_t from, Node neighbor, std::optional<Direction> listed_in);
  std::uint32_t shortest_meeting() const;
  bool may_touch(const std::array<std::vector<Node>, 2>& rims) const;

  Knowledge& knowledge_;
  Appraiser appraiser_;
  Rim kind_ = Rim::open;
  bool loads_all_it_reaches_ = true;
  std::array<Ball, 2> balls_;
  std::array<std::vector<float>, 2> chances_;  ///< By position in the ball.
  std::array<std::vector<Node>, 2> rims_;
  std::array<std::uint32_t, 2> radii_{};
  std::array<bool, 2> walled_in_{};
  std::vector<Node> meetings_;
  std::uint32_t bound_ = 0;
};

}  // namespace wormpath
