#include "mock_api/truth.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "graph/pairing.hpp"
#include "mock_api/text.hpp"

namespace wormpath::mock {
namespace {

constexpr std::size_t active_list_length = 20;
constexpr std::size_t famous_follower_count = 5000;
constexpr std::uint64_t max_truth_pairs = 1'000'000;
constexpr int max_draws_per_pair = 1000;

/// Finds the distance between two different nodes by breadth-first search from both ends.
std::optional<std::size_t> true_distance(const Graph& graph, Node source, Node target,
                                         Edges edges) {
  struct Side {
    Direction direction;
    std::vector<Node> frontier;
    std::vector<bool> reached;
  };
  std::array sides{Side{Direction::out, {source}, std::vector<bool>(graph.node_count())},
                   Side{Direction::in, {target}, std::vector<bool>(graph.node_count())}};
  sides[0].reached[source] = true;
  sides[1].reached[target] = true;
  for (std::size_t hops = 1;; ++hops) {
    if (sides[0].frontier.size() > sides[1].frontier.size()) std::swap(sides[0], sides[1]);
    auto& [smaller, larger] = sides;
    if (smaller.frontier.empty()) return std::nullopt;
    std::vector<Node> next_frontier;
    for (const Node node : smaller.frontier) {
      const auto reverse_links = graph.neighbors(node, opposite(smaller.direction));
      for (const Node next : graph.neighbors(node, smaller.direction)) {
        if (smaller.reached[next]) continue;
        if (edges == Edges::mutual && !std::ranges::binary_search(reverse_links, next)) continue;
        if (larger.reached[next]) return hops;
        smaller.reached[next] = true;
        next_frontier.push_back(next);
      }
    }
    smaller.frontier = std::move(next_frontier);
  }
}

/// Returns the nodes of the kind "active" or "famous", and throws Error if there are none.
std::vector<Node> nodes_of_kind(const Graph& graph, const std::string& kind) {
  if (kind != "active" && kind != "famous") throw Error("to must be active or famous");
  const std::size_t min_follows = kind == "active" ? active_list_length : 0;
  const std::size_t min_followers = kind == "active" ? active_list_length : famous_follower_count;
  std::vector<Node> nodes;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (graph.neighbors(node, Direction::out).size() >= min_follows &&
        graph.neighbors(node, Direction::in).size() >= min_followers)
      nodes.push_back(node);
  }
  if (nodes.empty()) throw Error("the graph has no " + kind + " account");
  return nodes;
}

Edges requested_edges(const Request& request) {
  if (request.param("edges") == "directed") return Edges::directed;
  if (request.param("edges") == "mutual") return Edges::mutual;
  throw Error("edges must be directed or mutual");
}

std::string draw_pairs(const Request& request, const Graph& graph, const Dialect& dialect) {
  const auto count = to_number(request.param("count"));
  if (!count || *count > max_truth_pairs)
    throw Error(fmt::format("count must be a whole number up to {}", max_truth_pairs));
  const auto seed = to_number(request.param("seed"));
  if (!seed) throw Error("seed must be a whole number");
  const Edges edges = requested_edges(request);
  const std::vector<Node> targets = nodes_of_kind(graph, request.param("to"));
  const std::vector<Node> sources = nodes_of_kind(graph, "active");

  std::mt19937_64 random(*seed);
  const auto draw_connected_pair = [&] {
    for (int draws = 0; draws < max_draws_per_pair; ++draws) {
      const Node source = sources[random() % sources.size()];
      const Node target = targets[random() % targets.size()];
      if (source == target) continue;
      if (const auto distance = true_distance(graph, source, target, edges)) {
        return fmt::format(R"({{"source":{},"target":{},"distance":{}}})",
                           quote(dialect.name(source)), quote(dialect.name(target)), *distance);
      }
    }
    throw Error("too few such pairs are connected");
  };
  std::vector<std::string> pairs(*count);
  std::ranges::generate(pairs, draw_connected_pair);
  return fmt::format("[{}]", fmt::join(pairs, ","));
}

bool is_real_path(const Request& request, const Network& network, const Dialect& dialect) {
  const Edges edges = requested_edges(request);
  if (!request.has_param("id")) throw Error("give each node of the path as id=ID");
  std::optional<Account> previous;
  for (const auto& [key, id] : request.query) {
    if (key != "id") continue;
    const std::optional<Account> account = dialect.by_id(id);
    if (!account) return false;
    if (previous && !network.follows(*previous, *account)) return false;
    if (previous && edges == Edges::mutual && !network.follows(*account, *previous)) return false;
    previous = account;
  }
  return true;
}

}  // namespace

Reply serve_truth(const Request& request, const Network& network, const Dialect& dialect) {
  const std::string route = request.path.substr(truth_prefix.size());
  try {
    if (route == "pairs") return {.body = draw_pairs(request, network.graph(), dialect)};
    if (route == "path")
      return {.body = fmt::format(R"({{"real":{}}})", is_real_path(request, network, dialect))};
  } catch (const Error& error) {
    return {.status = 400, .body = fmt::format(R"({{"error":{}}})", quote(error.what()))};
  }
  return {.status = 404, .body = R"({"error":"no such route"})"};
}

}  // namespace wormpath::mock
