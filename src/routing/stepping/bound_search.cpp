// A complete list contains all of a closed node's neighbors, so each ball contains every path from
// its root as far as its boundary. With radii a and b, a path shorter than a + b + 1 would
// therefore show as a node in both balls. A path of exactly that length may also cross from one
// boundary to the other by an unseen edge. If tests have ruled out every such edge, the bound is a
// + b + 2. That is how the bound can rise past a list that is never read.
#include "routing/stepping/bound_search.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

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
    std::ranges::copy_if(sides_[side].boundary, std::back_inserter(loaded[side]), is_loaded);
  if (may_be_adjacent(loaded[0], loaded[1])) return;
  for (const int side : {0, 1}) {
    if (loaded[side].empty() || !loaded[1 - side].empty()) load_some(sides_[side].boundary);
  }
}

void BoundSearch::grow_to_bound(Node source, Node target, std::uint32_t known_length,
                                StopAt stop_at) {
  knowledge_.loader().load_edges(std::array{source, target});
  start_sides({source, target}, stop_at);
  for (;;) {
    bound_ = std::min({sides_[0].radius + sides_[1].radius + 1, shortest_meeting(), known_length});
    if (bound_ == known_length || !meetings_.empty()) return;
    if (!sides_[0].boundary.empty() && !sides_[1].boundary.empty()) break;
    const bool first_is_smaller =
        sides_[0].ball.frontier().size() <= sides_[1].ball.frontier().size();
    const int side =
        sides_[0].boundary.empty() && (!sides_[1].boundary.empty() || first_is_smaller) ? 0 : 1;
    grow(side, infinite_length);
    find_boundary(side);
    if (sides_[side].ball.frontier().empty()) stop_at_unreadable_nodes(side);
    if (sides_[side].ball.frontier().empty() && sides_[side].boundary.empty()) {
      bound_ = known_length;
      return;
    }
  }
  if (may_be_adjacent(boundary(0), boundary(1))) return;
  // The bound needs only the meetings of the next layer, and that layer of a kept ball is large.
  const int larger = ball(0).size() > ball(1).size() ? 0 : 1;
  if (is_kept_[larger]) {
    grow(1 - larger, infinite_length);
    grow(larger, infinite_length, Add::only_meetings);
  } else {
    for (const int side : {0, 1}) grow(side, infinite_length);
  }
  bound_ = std::min(bound_ + 1, shortest_meeting());
}

// A ball may hold the other side's root even if paths may not pass through that node. Such a ball
// is of no use to another inquiry, and a ball from another inquiry lacks that root.
void BoundSearch::start_sides(std::array<Node, 2> roots, StopAt stop_at) {
  const bool can_keep =
      stop_at == StopAt::open && !knowledge_.loaded().is_lazy() &&
      std::ranges::all_of(roots, [&](Node root) {
        return knowledge_.nodes().passable(root) && !knowledge_.nodes().gone(root);
      });
  stop_at_ = stop_at;
  for (const int side : {0, 1}) {
    is_kept_[side] = can_keep && try_keep(side, roots[side]);
    if (is_kept_[side]) continue;
    sides_[side].ball.restart(roots[side]);
    sides_[side].chances.assign(1, 1);
    sides_[side].is_blocked = false;
    find_boundary(side);
  }
  version_.reset();
  if (can_keep) version_ = {knowledge_.graph().revision(), knowledge_.graph().changes().count()};
  meetings_.clear();
  const int smaller = sides_[0].ball.size() <= sides_[1].ball.size() ? 0 : 1;
  for (const Node node : sides_[smaller].ball.nodes()) {
    if (sides_[1 - smaller].ball.contains(node)) add_meeting(node);
  }
}

bool BoundSearch::try_keep(int side, Node root) {
  SideBall& kept = sides_[side];
  if (reuse[side] == 1 || !version_ || version_->revision != knowledge_.graph().revision() ||
      kept.ball[0] != root || kept.is_blocked)
    return false;
  const auto changed = knowledge_.graph().changes().since(version_->changes);
  if (!changed || changed->size() > kept.ball.size()) return false;
  kept.ball.shrink_to(kept.radius);
  kept.chances.resize(kept.ball.size());
  // A test logs its first node once for each link.
  std::vector<Node> nodes(changed->begin(), changed->end());
  std::ranges::sort(nodes, {},
                    [&](Node node) { return std::pair(knowledge_.keys().of(node), node); });
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  SideUpdater updater(knowledge_, kept, query(side, root).direction);
  return std::ranges::all_of(nodes,
                             [&](Node node) {
                               return updater.apply_change(node) == SideUpdater::Result::updated;
                             }) &&
         !kept.ball.frontier().empty();
}

void BoundSearch::add_meeting(Node node) {
  meetings_.push_back(node);
  for (const int side : {0, 1}) {
    if (is_kept_[side])
      SideUpdater(knowledge_, sides_[side], query(side, node).direction).refresh_chance(node);
  }
}

void BoundSearch::find_boundary(int side) {
  ++boundary_versions_[side];
  sides_[side].radius = sides_[side].ball.depth();
  sides_[side].boundary.clear();
  for (const Node node : sides_[side].ball.frontier()) {
    if (!is_closed(knowledge_, query(side, node)) &&
        (stop_at_ == StopAt::open || estimator_.has_readable_list(query(side, node))))
      sides_[side].boundary.push_back(node);
  }
}

bool BoundSearch::is_on_boundary(int side, Node node) const {
  const auto position = [&](Node each) { return sides_[side].ball.position(each); };
  return sides_[side].ball.contains(node) &&
         sides_[side].ball.depth_of(node) == sides_[side].radius &&
         std::ranges::binary_search(sides_[side].boundary, position(node), {}, position);
}

void BoundSearch::stop_at_unreadable_nodes(int side) {
  for (std::uint32_t depth = 0; depth < sides_[side].ball.depth() && sides_[side].boundary.empty();
       ++depth) {
    sides_[side].radius = depth;
    for (const Node node : sides_[side].ball.layer(depth)) {
      if (!is_closed(knowledge_, query(side, node))) sides_[side].boundary.push_back(node);
    }
  }
  sides_[side].is_blocked = true;
}

void BoundSearch::widen(std::uint32_t layers, std::uint32_t longest) {
  // A known edge between the two boundaries shows at both of its nodes, so loading one side is
  // enough.
  const int smaller = sides_[0].ball.frontier().size() <= sides_[1].ball.frontier().size() ? 0 : 1;
  knowledge_.loader().load_edges(sides_[smaller].ball.layer(sides_[smaller].radius));
  for (const int side : {0, 1}) {
    const std::uint32_t deepest = std::min(sides_[side].radius + layers,
                                           longest - std::min(longest, sides_[1 - side].radius));
    while (sides_[side].ball.depth() < deepest && !sides_[side].ball.frontier().empty()) {
      // Only the first layer beyond the boundary affects the bound, so later layers may be cut
      // short.
      const std::uint32_t depth = sides_[side].ball.depth();
      grow(
          side, depth == sides_[side].radius ? infinite_length : step_tuning::max_ball_size,
          depth + 1 + sides_[1 - side].radius >= longest ? Add::only_meetings : Add::all_neighbors);
    }
  }
}

void BoundSearch::grow(int side, std::size_t most_nodes, Add add) {
  const bool only_meetings = add == Add::only_meetings;
  Ball& ball = sides_[side].ball;
  const DatedLists& sent = knowledge_.evidence().lists();
  const auto reach_all = [&](std::uint32_t from, std::span<const Node> neighbors,
                             std::optional<Direction> listed_in) {
    for (const Node neighbor : neighbors) {
      if (!only_meetings || sides_[1 - side].ball.contains(neighbor))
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
  Ball& ball = sides_[side].ball;
  const Ball& other = sides_[1 - side].ball;
  const bool is_new = !ball.contains(neighbor);
  if (!is_new && (ball.position(neighbor) < ball.frontier_end() ||
                  chance(side, neighbor) >= sides_[side].chances[from]))
    return;
  const bool gone = knowledge_.nodes().gone(neighbor);
  if (gone ? !may_enter(knowledge_, neighbor) || stop_at_ == StopAt::readable
           : !may_enter(knowledge_, neighbor) && neighbor != other[0])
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
  const auto chance_via = static_cast<float>(
      sides_[side].chances[from] *
      (certain ? 1
       : gone  ? 0
               : estimator_.chance_of_reciprocal({own.node, *listed_in}, neighbor)));
  if (is_new) {
    ball.add(neighbor, own.node);
    sides_[side].chances.push_back(chance_via);
    if (other.contains(neighbor)) add_meeting(neighbor);
  } else if (chance_via > chance(side, neighbor)) {
    ball.set_parent(neighbor, own.node);
    sides_[side].chances[ball.position(neighbor)] = chance_via;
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

bool BoundSearch::may_be_adjacent(std::span<const Node> near_source,
                                  std::span<const Node> near_target) const {
  for (const Node from : near_source) {
    for (const Node to : near_target) {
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
    for (const Node node : sides_[side].boundary) note(query(side, node));
    for (const Node node : meetings_) note(query(side, node));
  }
  return found;
}

}  // namespace wormpath
