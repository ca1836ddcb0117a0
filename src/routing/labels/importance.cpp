// Labels are exact under any order, but their size depends on it. Degree, the usual choice,
// overrates the members of large cliques, so it is blended with betweenness, estimated from a
// sample of sources.
#include "routing/labels/importance.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "text/hash.hpp"

namespace wormpath {
namespace {

constexpr std::size_t sampled_sources = 256;

/// Computes for each node how many others have a shortest path from one source through it (Brandes,
/// 2001).
class Dependencies {
 public:
  explicit Dependencies(const Adjacency& graph) : graph_(graph), visits_(graph.node_count()) {}

  template <class Visit>
  void for_each_from(Node source, Visit visit) {
    std::ranges::fill(visits_, State{});
    visits_[source] = {1, 1, 0};
    queue_.assign(1, source);
    arcs_.clear();
    for (std::size_t head = 0; head < queue_.size(); ++head) {
      const State from = visits_[queue_[head]];
      for (const Node next : graph_[queue_[head]]) {
        State& to = visits_[next];
        if (to.depth == 0) {
          to.depth = from.depth + 1;
          queue_.push_back(next);
        }
        if (to.depth != from.depth + 1) continue;
        // The cap is for grids, which have more paths than a float can count.
        to.paths = std::min(to.paths + from.paths, 1e30F);
        arcs_.emplace_back(queue_[head], next);
      }
    }
    for (auto arc = arcs_.rbegin(); arc != arcs_.rend(); ++arc) {
      const State& to = visits_[arc->second];
      State& from = visits_[arc->first];
      from.beyond += from.paths / to.paths * (1 + to.beyond);
    }
    for (const Node node : queue_) visit(node, visits_[node].beyond);
  }

 private:
  struct State {
    std::uint32_t depth = 0;  ///< The source has depth one, and an unreached node has zero.
    float paths = 0;
    float beyond = 0;
  };

  const Adjacency& graph_;
  std::vector<State> visits_;
  std::vector<Node> queue_;
  std::vector<std::pair<Node, Node>> arcs_;
};

}  // namespace

std::vector<Node> order_by_importance(const Adjacency& graph) {
  const std::size_t count = graph.node_count();
  std::vector<double> scores(count);
  Dependencies dependencies(graph);
  for (std::size_t i = 0; i < std::min(count, sampled_sources); ++i) {
    dependencies.for_each_from(static_cast<Node>(mix(i) % count), [&](Node node, float beyond) {
      // The square root keeps one source from dominating, since its neighbors carry nearly all of
      // its paths.
      scores[node] += std::sqrt(beyond);
    });
  }
  for (Node node = 0; node < count; ++node) scores[node] *= std::cbrt(graph[node].size());
  std::vector<Node> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](Node node) { return std::pair(scores[node], graph[node].size()); });
  return order;
}

}  // namespace wormpath
