// The best known path comes from a bidirectional search of the known edges. The lower bound comes
// from what is not known: an unseen edge joins two open nodes, so with r(x) the distance from x to
// the nearest open node, no path is shorter than min(best known, r(source) + r(target) + 1).
#include "routing/search/known_search.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "base/require.hpp"
#include "routing/search/path_checks.hpp"

namespace wormpath {

void KnownSearch::shortest_path(std::vector<Node>& path, BallPair::Unvetted unvetted,
                                std::size_t most_hops) {
  path.clear();
  std::array volumes{balls_.volume(0), balls_.volume(1)};
  while (volumes[0] > 0 && volumes[1] > 0 && balls_[0].depth() + balls_[1].depth() < most_hops) {
    const int side = volumes[0] <= volumes[1] ? 0 : 1;
    if (const auto bridge = balls_.advance(side, unvetted)) {
      balls_[0].append_path_from_root(side == 0 ? bridge->own : bridge->other, path);
      balls_[1].append_path_to_root(side == 0 ? bridge->other : bridge->own, path);
      return;
    }
    volumes[side] = balls_.volume(side);
  }
}

// Loading more of the cache can remove an edge that the search has used.
void KnownSearch::find_path(Node source, Node target, std::vector<Node>& path) {
  knowledge_.loader().read_together([&] {
    do {
      balls_.restart(source, target);
      shortest_path(path, BallPair::Unvetted::included, std::numeric_limits<std::size_t>::max());
      for (const Node node : path) knowledge_.loader().load_own_facts(node);
    } while (balls_.outdated());
  });
}

void KnownSearch::prefer_fetched_nodes(std::vector<Node>& path) {
  const Node target = path.back();
  balls_.restart(path.front(), target);
  Ball& ball = balls_[0];
  for (; ball.depth() + 1 < path.size() && !ball.contains(target); ball.close_layer()) {
    for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
      for (const Node next : knowledge_.graph().edges(ball[i])) {
        if (ball.depth() + 2 < path.size()) knowledge_.loader().load_lists(next);
        const bool usable = next == target ||
                            (knowledge_.lists().state({next}) && knowledge_.nodes().passable(next));
        if (!ball.contains(next) && usable) ball.add(next, ball[i]);
      }
    }
  }
  if (!ball.contains(target)) return;
  path.clear();
  ball.append_path_from_root(target, path);
}

// Which of several equally short paths is found first depends on how the cache was loaded. Whether
// the answer has a path that can be reported must not depend on that.
void KnownSearch::prefer_vetted_nodes(std::vector<Node>& path) {
  const auto is_unvetted = [&](Node node) {
    return knowledge_.nodes().state_of(node) == NodeState::unvetted;
  };
  if (path.size() < 3 || std::none_of(path.begin() + 1, path.end() - 1, is_unvetted)) return;
  std::vector<Node> vetted;
  balls_.restart(path.front(), path.back());
  shortest_path(vetted, BallPair::Unvetted::excluded, path.size() - 1);
  for (const Node node : vetted) knowledge_.loader().load_own_facts(node);
  if (!vetted.empty()) path = std::move(vetted);
}

void KnownSearch::answer(Node source, Node target, Answer& answer) {
  WORMPATH_REQUIRE(source != target);
  // The path and the bound must rest on the same facts, and what is loaded for one can affect the
  // other.
  for (std::optional<std::uint64_t> loads;
       std::exchange(loads, knowledge_.loader().loads()) != knowledge_.loader().loads();) {
    find_path(source, target, answer.path);
    if (!knowledge_.traits().directed && list_to_verify(knowledge_, answer.path))
      prefer_fetched_nodes(answer.path);
    prefer_vetted_nodes(answer.path);
    find_bound(source, target, answer);
  }
  if (!knowledge_.dated()) return;
  answer.as_of.reset();
  for (const auto nodes :
       {std::span<const Node>(answer.path), balls_[0].nodes(), balls_[1].nodes()}) {
    for (const Node node : nodes) knowledge_.note_age(node, answer.as_of);
  }
}

void KnownSearch::find_bound(Node source, Node target, Answer& answer) {
  const bool found = !answer.path.empty();
  answer.status = found ? Status::found : Status::undecided;
  answer.obstacle.reset();
  answer.enclosure.reset();

  // Each ball grows until it holds an open node, or until the bound has reached the path's length.
  balls_.restart(source, target);
  std::array stuck{frontier_has_open_node(0, answer), frontier_has_open_node(1, answer)};
  std::array reached_gone{false, false};
  for (;;) {
    // If both balls end at a node that is gone, it may be the same one, with no edge in between.
    answer.lower_bound =
        balls_[0].depth() + balls_[1].depth() + (reached_gone[0] && reached_gone[1] ? 0 : 1);
    if (found && answer.lower_bound >= answer.length()) break;
    if (stuck[0] && stuck[1]) return;
    const bool first_is_smaller = balls_[0].frontier().size() <= balls_[1].frontier().size();
    const int side = stuck[1] || (!stuck[0] && first_is_smaller) ? 0 : 1;
    knowledge_.loader().load_edges(balls_[side].frontier());
    for (const Node node : balls_[side].frontier()) {
      if (!knowledge_.graph().has_gone_neighbor(node, BallPair::direction(side))) continue;
      reached_gone[side] = true;
      if (answer.obstacle) break;
      answer.obstacle = ListState::gone;
      answer.obstacle_list = {node, BallPair::direction(side)};
    }
    balls_.advance_alone(side);
    // The last layer is the largest, and need not be looked at.
    if (found && !reached_gone[side] && answer.lower_bound + 1 >= answer.length()) break;
    stuck[side] = frontier_has_open_node(side, answer) || reached_gone[side];
    if (!stuck[side] && balls_[side].frontier().empty()) {
      if (!found) answer.enclosure = {side == 0, balls_[side].size() - 1};
      break;
    }
  }
  answer.lower_bound = static_cast<std::uint32_t>(answer.length());
  answer.obstacle.reset();
  if (!found) answer.status = Status::no_path;
}

bool KnownSearch::frontier_has_open_node(int side, Answer& answer) {
  bool has_open_node = false;
  for (const Node node : balls_[side].frontier()) {
    const Query query{node, BallPair::direction(side)};
    if (!has_open_node) knowledge_.loader().load_lists(node);
    if (!knowledge_.lists().open(query)) continue;
    has_open_node = true;
    if (!knowledge_.lists().fetchable(query) && answer.obstacle != ListState::failed) {
      answer.obstacle = knowledge_.lists().state(query);
      answer.obstacle_list = query;
    }
  }
  return has_open_node;
}

}  // namespace wormpath
