#include "experiment/balanced_search.hpp"

namespace wormpath {

std::optional<std::size_t> BalancedSearch::length(Node source, Node target, Stop& stop) {
  if (source == target) return 0;
  balls_[0].restart(source);
  balls_[1].restart(target);
  std::array<std::uint32_t, 2> next{0, 0};
  while (next[0] < balls_[0].size() && next[1] < balls_[1].size()) {
    const int side = balls_[0].size() > balls_[1].size() ? 1 : 0;
    Ball& ball = balls_[side];
    const Ball& other = balls_[1 - side];
    if (next[side] == ball.frontier_end()) ball.close_layer();
    const Query query{ball[next[side]++], side == 0 ? Direction::out : Direction::in};
    stop = gateway_.fetch(query);
    if (stop != Stop::none) break;

    std::optional<std::size_t> best;
    for (const Node neighbor : lists_.entries(query)) {
      if (other.contains(neighbor)) {
        const std::size_t through = ball.depth() + 1 + other.depth_of(neighbor);
        best = std::min(best.value_or(through), through);
      }
      if (!ball.contains(neighbor)) ball.add(neighbor, query.node);
    }
    if (best) return best;
  }
  return std::nullopt;
}

}  // namespace wormpath
