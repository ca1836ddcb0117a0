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
    bound_.compute(source, target, answer);
  }
  if (!knowledge_.dated()) return;
  answer.as_of.reset();
  answer.newest_fact.reset();
  for (const Node node : answer.path) add_dates(answer, knowledge_.dates_of(node));
  add_dates(answer, bound_.dates());
}

}  // namespace wormpath
