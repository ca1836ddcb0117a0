// A complete list contains all of a closed node's neighbors, so each ball contains every path from
// its root as far as its boundary. With radii a and b, a path shorter than a + b + 1 would
// therefore show as a node in both balls. A path of exactly that length may also cross from one
// boundary to the other by an unseen edge. If tests have ruled out every such edge, the bound is a
// + b + 2. That is how the bound can rise past a list that is never read.
#include "routing/stepping/bound_search.hpp"

#include <algorithm>
#include <iterator>

#include "routing/stepping/closed_nodes.hpp"
#include "routing/stepping/step_tuning.hpp"

namespace wormpath {

void BoundSearch::compute(Node source, Node target, std::uint32_t known_length, StopAt stop_at) {
  loads_all_it_reaches_ = true;
  grow_to_bound(source, target, known_length, stop_at);
}

void BoundSearch::compute_bound_only(Node source, Node target, std::uint32_t known_length,
                                     StopAt stop_at) {
  loads_all_it_reaches_ = false;
  for (std::size_t most = 2;; most = std::min<std::size_t>(4 * most, infinite_length)) {
    const std::uint64_t loads = knowledge_.loader().loads();
    grow_to_bound(source, target, known_length, stop_at);
    if (bound_ < known_length && knowledge_.loaded().is_lazy()) load_witnesses(most);
    if (knowledge_.loader().loads() == loads) return;
  }
}

// The bound is determined by one meeting, or by one node of each boundary. Once those are loaded,
// loading other nodes cannot raise it.
void BoundSearch::load_witnesses(std::size_t most) {
  const auto is_loaded = [&](Node node) { return knowledge_.loaded().has_own_facts(node); };
  const auto load_some = [&](std::span<const Node> nodes) {
    const std::uint64_t enough = knowledge_.loader().loads() + most;
    for (const Node node : nodes) {
      if (knowledge_.loader().loads() < enough) knowledge_.loader().load_own_facts(node);
    }
  };
  std::vector<Node> shortest;
  std::ranges::copy_if(meetings_, std::back_inserter(shortest),
                       [&](Node meeting) { return length_through(meeting) == bound_; });
  if (!shortest.empty())
    return std::ranges::any_of(shortest, is_loaded) ? void() : load_some(shortest);

  std::array<std::vector<Node>, 2> loaded;
  for (const int side : {0, 1})
    std::ranges::copy_if(boundaries_[side], std::back_inserter(loaded[side]), is_loaded);
  if (may_be_adjacent(loaded)) return;
  for (const int side : {0, 1}) {
    if (loaded[side].empty() || !loaded[1 - side].empty()) load_some(boundaries_[side]);
  }
}

void BoundSearch::grow_to_bound(Node source, Node target, std::uint32_t known_length,
                                StopAt stop_at) {
  knowledge_.loader().load_edges(std::array{source, target});
  stop_at_ = stop_at;
  meetings_.clear();
  blocked_ = {};
  for (const int side : {0, 1}) {
    balls_[side].restart(side == 0 ? source : target);
    chances_[side].assign(1, 1);
    find_boundary(side);
  }
  for (;;) {
    bound_ = std::min({radii_[0] + radii_[1] + 1, shortest_meeting(), known_length});
    if (bound_ == known_length || !meetings_.empty()) return;
    if (!boundaries_[0].empty() && !boundaries_[1].empty()) break;
    const bool first_is_smaller = balls_[0].frontier().size() <= balls_[1].frontier().size();
    const int side =
        boundaries_[0].empty() && (!boundaries_[1].empty() || first_is_smaller) ? 0 : 1;
    grow(side, infinite_length);
    find_boundary(side);
    if (balls_[side].frontier().empty()) stop_at_unreadable_nodes(side);
    if (balls_[side].frontier().empty() && boundaries_[side].empty()) {
      bound_ = known_length;
      return;
    }
  }
  if (may_be_adjacent(boundaries_)) return;
  for (const int side : {0, 1}) grow(side, infinite_length);
  bound_ = std::min(bound_ + 1, shortest_meeting());
}

void BoundSearch::find_boundary(int side) {
  radii_[side] = balls_[side].depth();
  boundaries_[side].clear();
  for (const Node node : balls_[side].frontier()) {
    if (!is_closed(knowledge_, query(side, node)) &&
        (stop_at_ == StopAt::open || estimator_.has_readable_list(query(side, node))))
      boundaries_[side].push_back(node);
  }
}

bool BoundSearch::is_on_boundary(int side, Node node) const {
  const auto position = [&](Node each) { return balls_[side].position(each); };
  return balls_[side].contains(node) && balls_[side].depth_of(node) == radii_[side] &&
         std::ranges::binary_search(boundaries_[side], position(node), {}, position);
}

void BoundSearch::stop_at_unreadable_nodes(int side) {
  for (std::uint32_t depth = 0; depth < balls_[side].depth() && boundaries_[side].empty();
       ++depth) {
    radii_[side] = depth;
    for (const Node node : balls_[side].layer(depth)) {
      if (!is_closed(knowledge_, query(side, node))) boundaries_[side].push_back(node);
    }
  }
  blocked_[side] = true;
}

void BoundSearch::widen(std::uint32_t layers, std::uint32_t longest) {
  // A known edge between the two boundaries shows at both of its nodes, so loading one side is
  // enough.
  const int smaller = balls_[0].frontier().size() <= balls_[1].frontier().size() ? 0 : 1;
  knowledge_.loader().load_edges(balls_[smaller].layer(radii_[smaller]));
  for (const int side : {0, 1}) {
    const std::uint32_t deepest =
        std::min(radii_[side] + layers, longest - std::min(longest, radii_[1 - side]));
    while (balls_[side].depth() < deepest && !balls_[side].frontier().empty()) {
      // Only the first layer beyond the boundary affects the bound, so later layers may be cut
      // short.
      const std::uint32_t depth = balls_[side].depth();
      grow(side, depth == radii_[side] ? infinite_length : step_tuning::max_ball_size,
           depth + 1 + radii_[1 - side] >= longest ? Add::only_meetings : Add::all_neighbors);
    }
  }
}

void BoundSearch::grow(int side, std::size_t most_nodes, Add add) {
  const bool only_meetings = add == Add::only_meetings;
  Ball& ball = balls_[side];
  const DatedLists& sent = knowledge_.evidence().lists();
  const auto reach_all = [&](std::uint32_t from, std::span<const Node> neighbors,
                             std::optional<Direction> listed_in) {
    for (const Node neighbor : neighbors) {
      if (!only_meetings || balls_[1 - side].contains(neighbor))
        reach(side, from, neighbor, listed_in);
    }
  };
  for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end() && ball.size() < most_nodes;
       ++i) {
    const Query own = query(side, ball[i]);
    reach_all(i,
              only_meetings ? knowledge_.graph().loaded_edges(own.node, own.direction)
                            : knowledge_.graph().edges(own.node, own.direction),
              std::nullopt);
    if (knowledge_.nodes().all_present() &&
        (knowledge_.paired() != Edges::mutual || !knowledge_.lists().open(own)))
      continue;
    const auto bounding = bounding_list(knowledge_, own);
    for (const Direction direction : source_lists(knowledge_, own)) {
      if (bounding && bounding->direction != direction) continue;
      reach_all(i, sent.entries({own.node, direction}), direction);
    }
  }
  ball.close_layer();
}

// A listed node that seems gone may only be private. So it stays in the ball, and is always open.
void BoundSearch::reach(int side, std::uint32_t from, Node neighbor,
                        std::optional<Direction> listed_in) {
  Ball& ball = balls_[side];
  const Ball& other = balls_[1 - side];
  const bool is_new = !ball.contains(neighbor);
  if (!is_new && (ball.position(neighbor) < ball.frontier_end() ||
                  chance(side, neighbor) >= chances_[side][from]))
    return;
  const bool gone = knowledge_.nodes().gone(neighbor);
  if (gone ? knowledge_.traits().lists_gone_nodes || knowledge_.nodes().is_avoided(neighbor) ||
                 stop_at_ == StopAt::readable
           : !knowledge_.nodes().passable(neighbor) && neighbor != other[0])
    return;
  if (loads_all_it_reaches_) knowledge_.loader().load_lists(neighbor);
  const Query own = query(side, ball[from]);
  const bool certain = !listed_in;
  if (!certain) {
    const Evidence& evidence = knowledge_.evidence();
    const bool may_be_denied =
        !evidence.is_untouched(neighbor) ||
        evidence.lists().state({own.node, opposite(*listed_in)}) == ListState::complete;
    if (may_be_denied && evidence.edge(own, neighbor) == LinkStatus::absent) return;
    if (stop_at_ == StopAt::readable && !gone && !can_be_decided(own, neighbor)) return;
  }
  const auto chance_via =
      static_cast<float>(chances_[side][from] * (certain ? 1
                                                 : gone  ? 0
                                                         : estimator_.chance_of_reciprocal(
                                                               {own.node, *listed_in}, neighbor)));
  if (is_new) {
    ball.add(neighbor, own.node);
    chances_[side].push_back(chance_via);
    if (other.contains(neighbor)) meetings_.push_back(neighbor);
  } else if (chance_via > chance(side, neighbor)) {
    ball.set_parent(neighbor, own.node);
    chances_[side][ball.position(neighbor)] = chance_via;
  }
}

bool BoundSearch::can_be_decided(Query own, Node neighbor) {
  if (knowledge_.evidence().edge(own, neighbor) != LinkStatus::unknown ||
      knowledge_.nodes().gone(neighbor))
    return false;
  return knowledge_.steps().can_test(own.node, neighbor) ||
         std::ranges::any_of(source_lists(knowledge_, own), [&](Direction direction) {
           const bool out = direction == Direction::out;
           return knowledge_.evidence()
                          .link(out ? own.node : neighbor, out ? neighbor : own.node)
                          .status == LinkStatus::unknown &&
                  (estimator_.is_readable({own.node, direction}) ||
                   estimator_.is_readable({neighbor, opposite(direction)}));
         });
}

std::uint32_t BoundSearch::shortest_meeting() const {
  std::uint32_t shortest = infinite_length;
  for (const Node meeting : meetings_) shortest = std::min(shortest, length_through(meeting));
  return shortest;
}

bool BoundSearch::may_be_adjacent(const std::array<std::vector<Node>, 2>& boundaries) const {
  for (const Node from : boundaries[0]) {
    for (const Node to : boundaries[1]) {
      if (!knowledge_.evidence().rules_out({from}, to)) return true;
    }
  }
  return false;
}

std::optional<Query> BoundSearch::obstacle() const {
  std::optional<Query> found;
  const auto note = [&](Query own) {
    if (!knowledge_.lists().fetchable(own) && knowledge_.lists().open(own) &&
        (!found || knowledge_.lists().state(*found) != ListState::failed))
      found = own;
  };
  for (const int side : {0, 1}) {
    for (const Node node : boundaries_[side]) note(query(side, node));
    for (const Node node : meetings_) note(query(side, node));
  }
  return found;
}

}  // namespace wormpath
