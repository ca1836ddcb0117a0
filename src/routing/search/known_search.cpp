#include "routing/search/known_search.hpp"

namespace wormpath {

void BallPair::restart(Node source, Node target) {
  fit();
  balls_[0].restart(source);
  balls_[1].restart(target);
}

void BallPair::fit() {
  for (Ball& ball : balls_) ball.fit(known_.node_count());
}

std::optional<BallPair::Bridge> BallPair::bridge_from(int side, Node node) const {
  const Ball& other = balls_[1 - side];
  for (const Node neighbor : known_.neighbors(node, direction(side))) {
    if (other.contains(neighbor)) return Bridge{node, neighbor};
  }
  return std::nullopt;
}

// The last layer is by far the largest. Looking for a bridge first means never having to build it.
std::optional<BallPair::Bridge> BallPair::advance(int side) {
  for (const Node node : balls_[side].frontier()) {
    if (const auto bridge = bridge_from(side, node)) return bridge;
  }
  advance_alone(side);
  return std::nullopt;
}

void BallPair::advance_alone(int side) {
  Ball& ball = balls_[side];
  for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
    const Node node = ball[i];
    for (const Node neighbor : known_.neighbors(node, direction(side))) {
      if (!ball.contains(neighbor)) ball.add(neighbor, node);
    }
  }
  ball.close_layer();
}

std::size_t BallPair::volume(int side) const {
  std::size_t edges = 0;
  for (const Node node : balls_[side].frontier()) {
    edges += known_.neighbors(node, direction(side)).size();
  }
  return edges;
}

void KnownSearch::shortest_path(Node source, Node target, std::vector<Node>& path) {
  path.clear();
  balls_.restart(source, target);
  std::array volumes{balls_.volume(0), balls_.volume(1)};
  while (volumes[0] > 0 && volumes[1] > 0) {
    const int side = volumes[0] <= volumes[1] ? 0 : 1;
    if (const auto bridge = balls_.advance(side)) {
      balls_[0].append_path_from_root(side == 0 ? bridge->own : bridge->other, path);
      balls_[1].append_path_to_root(side == 0 ? bridge->other : bridge->own, path);
      return;
    }
    volumes[side] = balls_.volume(side);
  }
}

void KnownSearch::prefer_fetched_nodes(std::vector<Node>& path) {
  const Node target = path.back();
  balls_.restart(path.front(), target);
  Ball& ball = balls_[0];
  for (; ball.depth() + 1 < path.size() && !ball.contains(target); ball.close_layer()) {
    for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
      for (const Node next : known_.neighbors(ball[i])) {
        if (!ball.contains(next) && (next == target || known_.lists().state({next})))
          ball.add(next, ball[i]);
      }
    }
  }
  if (!ball.contains(target)) return;
  path.clear();
  ball.append_path_from_root(target, path);
}

void KnownSearch::answer(Node source, Node target, Answer& answer) {
  shortest_path(source, target, answer.path);
  const bool found = !answer.path.empty();
  answer.status = found ? Status::found : Status::undecided;
  answer.obstacle.reset();

  // Each ball grows until it holds an open node, or until the bound has reached the path's length.
  balls_.restart(source, target);
  std::array stuck{at_rim(0, answer), at_rim(1, answer)};
  std::array reached_gone{false, false};
  for (;;) {
    // If both balls end at a node that is gone, it may be the same one, with no edge in between.
    answer.lower_bound =
        balls_[0].depth() + balls_[1].depth() + (reached_gone[0] && reached_gone[1] ? 0 : 1);
    if (found && answer.lower_bound >= answer.length()) break;
    if (stuck[0] && stuck[1]) return;
    const bool first_is_smaller = balls_[0].frontier().size() <= balls_[1].frontier().size();
    const int side = stuck[1] || (!stuck[0] && first_is_smaller) ? 0 : 1;
    reached_gone[side] = std::ranges::any_of(balls_[side].frontier(), [&](Node node) {
      return known_.borders_gone(node, BallPair::direction(side));
    });
    if (reached_gone[side] && !answer.obstacle) answer.obstacle = ListState::gone;
    balls_.advance_alone(side);
    stuck[side] = at_rim(side, answer) || reached_gone[side];
    if (!stuck[side] && balls_[side].frontier().empty()) break;
  }
  answer.lower_bound = static_cast<std::uint32_t>(answer.length());
  answer.obstacle.reset();
  if (!found) answer.status = Status::no_path;
}

bool KnownSearch::at_rim(int side, Answer& answer) {
  const ListCache& lists = known_.lists();
  bool rim = false;
  for (const Node node : balls_[side].frontier()) {
    const Query query{node, BallPair::direction(side)};
    if (!lists.open(query)) continue;
    rim = true;
    if (!lists.fetchable(query) && answer.obstacle != ListState::failed) {
      answer.obstacle = lists.state(query);
    }
  }
  return rim;
}

}  // namespace wormpath
