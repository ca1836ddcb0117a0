#include "experiment/workload.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/node_finder.hpp"
#include "routing/knowledge/ball.hpp"
#include "text/hash.hpp"

namespace wormpath {
namespace {

/// A seeded stream of random numbers that is the same on every platform.
class RandomStream {
 public:
  explicit RandomStream(std::uint64_t seed) : state_(mix(seed)) {}
  std::size_t below(std::size_t bound) { return mix(state_++) % bound; }

 private:
  std::uint64_t state_;
};

/// Finds true distances by a plain bidirectional search over the whole graph.
class TrueDistances {
 public:
  explicit TrueDistances(const Graph& graph) : graph_(graph) {}

  std::optional<std::size_t> distance(Node source, Node target) {
    if (source == target) return 0;
    balls_[0].restart(source);
    balls_[1].restart(target);
    while (!balls_[0].frontier().empty() && !balls_[1].frontier().empty()) {
      const bool forward = balls_[0].frontier().size() <= balls_[1].frontier().size();
      Ball& ball = balls_[forward ? 0 : 1];
      const Ball& other = balls_[forward ? 1 : 0];
      for (std::uint32_t i = ball.frontier_begin(); i < ball.frontier_end(); ++i) {
        for (const Node next :
             graph_.neighbors(ball[i], forward ? Direction::out : Direction::in)) {
          if (other.contains(next)) return ball.depth() + 1 + other.depth();
          if (!ball.contains(next)) ball.add(next, ball[i]);
        }
      }
      ball.close_layer();
    }
    return std::nullopt;
  }

 private:
  const Graph& graph_;
  std::array<Ball, 2> balls_;
};

void draw_pairs(const Graph& graph, std::size_t count, RandomStream& random, Workload& workload) {
  constexpr std::size_t draws_per_pair = 2000;
  TrueDistances truth(graph);
  for (std::size_t draws = 0; workload.pairs.size() < count; ++draws) {
    if (draws > draws_per_pair * (workload.pairs.size() + 10)) {
      throw Error(
          ErrorKind::usage,
          "hardly any two nodes of this graph are connected; choose the pairs with $(pairs_file)");
    }
    const auto source = static_cast<Node>(random.below(graph.node_count()));
    const auto target = static_cast<Node>(random.below(graph.node_count()));
    if (const auto distance = truth.distance(source, target); distance > 0U) {
      workload.pairs.push_back(
          {std::string(graph.ids.text(source)), std::string(graph.ids.text(target))});
      workload.distances.push_back(distance);
    }
  }
}

/// Replaces the names in the given pairs and the seed with ids, which every model of the graph
/// understands. Throws Error for an ambiguous name.
void replace_names_with_ids(const Graph& graph, const NetworkOptions& options, Workload& workload) {
  if (graph.names.empty()) return;
  NodeFinder finder(graph);
  bool has_warned = false;
  const auto replace = [&](std::string& typed) {
    const NodeFinder::Match match = finder.find(typed);
    if (!match.refusal.empty()) throw Error(ErrorKind::usage, match.refusal);
    if (!match.warning.empty() && options.on_notice && !std::exchange(has_warned, true))
      options.on_notice(match.warning);
    if (match.node) typed = graph.ids.text(*match.node);
  };
  for (Inquiry& pair : workload.pairs) {
    replace(pair.source);
    replace(pair.target);
  }
  if (!workload.seed.empty()) replace(workload.seed);
}

void measure_pairs(const Graph& graph, Workload& workload) {
  TrueDistances truth(graph);
  for (const Inquiry& pair : workload.pairs) {
    const auto source = graph.ids.find(pair.source);
    const auto target = graph.ids.find(pair.target);
    workload.distances.push_back(source && target ? truth.distance(*source, *target)
                                                  : std::nullopt);
  }
}

// The sample may take a third of the budget at most, so that the methods have some left.
void solve_sample(Source& api, const Plan& plan, const NetworkOptions& options,
                  Workload& workload) {
  RandomStream random(
      plan.random_seed);  // Every repeat draws this sample, so it is fetched only once.
  std::vector<std::size_t> order(workload.pairs.size());
  std::iota(order.begin(), order.end(), 0);
  workload.distances.resize(order.size());
  Network network(api, options);
  Router router(network, {.method = Method::exact});
  std::uint64_t spent = 0;
  for (std::size_t i = 0;
       i < std::min(plan.truth_sample, order.size()) && spent <= plan.overall_budget / 3; ++i) {
    std::swap(order[i], order[i + random.below(order.size() - i)]);
    const Answer answer = router.route(workload.pairs[order[i]]);
    spent += answer.requests;
    workload.stop = answer.stop;
    if (answer.stop != Stop::none) return;
    if (answer.exact()) workload.distances[order[i]] = answer.length();
  }
}

}  // namespace

Workload make_workload(const Subject& subject, const Plan& plan, std::uint32_t repeat,
                       const NetworkOptions& options) {
  Workload workload{
      .pairs = plan.given_pairs, .seed = plan.seed, .random_seed = plan.random_seed + repeat};
  RandomStream random(workload.random_seed);
  if (subject.graph) replace_names_with_ids(*subject.graph, options, workload);
  if (!subject.graph) {
    solve_sample(*subject.api, plan, options, workload);
  } else if (workload.pairs.empty()) {
    draw_pairs(*subject.graph, plan.pair_counts.back(), random, workload);
  } else {
    measure_pairs(*subject.graph, workload);
  }
  // The core's seed is the source of a random pair that is known to be connected, and so exists.
  const std::size_t start = random.below(workload.pairs.size());
  for (std::size_t i = 0; workload.seed.empty(); ++i) {
    const std::size_t index = (start + i) % workload.pairs.size();
    if (workload.distances[index] || i == workload.pairs.size())
      workload.seed = workload.pairs[index].source;
  }
  return workload;
}

}  // namespace wormpath
