#include "support/graphs.hpp"

#include <algorithm>
#include <random>

#include "graph/chung_lu.hpp"
#include "text/strings.hpp"

namespace wormpath::test {

GraphPtr graph_of(const std::string& links, Edges edges) {
  Links parsed;
  for (const std::string_view link : split(links, ' ')) {
    const auto ends = split(link, '-');
    parsed.emplace_back(ends.at(0), ends.at(1));
  }
  return graph_of(parsed, edges);
}

GraphPtr graph_of(const Links& links, Edges edges) {
  return std::make_shared<const Graph>(make_graph(links, edges));
}

Links random_links(std::size_t nodes, std::size_t links, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Links all;
  for (std::size_t node = 0; node < nodes; ++node)
    all.emplace_back(std::to_string(node), std::to_string(node));
  for (std::size_t i = 0; i < links; ++i) {
    const std::string from = std::to_string(random() % nodes);
    const std::size_t bound = 1 + random() % nodes;
    const std::string to = std::to_string(random() % bound);
    all.emplace_back(from, to);
    if (random() % 2 == 0) all.emplace_back(to, from);
  }
  return all;
}

Links star_links(std::size_t leaves) {
  Links links;
  for (std::size_t leaf = 1; leaf <= leaves; ++leaf) {
    links.emplace_back("hub", std::to_string(leaf));
    links.emplace_back(std::to_string(leaf), "hub");
  }
  return links;
}

Links grid_links(std::size_t width, std::size_t height) {
  Links links;
  for (std::size_t node = 0; node < width * height; ++node) {
    if (node % width > 0) links.emplace_back(std::to_string(node - 1), std::to_string(node));
    if (node >= width) links.emplace_back(std::to_string(node - width), std::to_string(node));
  }
  return links;
}

GraphPtr social_graph(std::size_t nodes, std::uint64_t seed) {
  return std::make_shared<const Graph>(
      generate_chung_lu({.nodes = nodes, .mean_degree = 6, .seed = seed}));
}

std::vector<int> distances_from(const Graph& graph, Node source) {
  std::vector<int> hops(graph.node_count(), -1);
  std::vector<Node> queue{source};
  hops[source] = 0;
  for (std::size_t head = 0; head < queue.size(); ++head) {
    for (const Node next : graph.out[queue[head]]) {
      if (hops[next] >= 0) continue;
      hops[next] = hops[queue[head]] + 1;
      queue.push_back(next);
    }
  }
  return hops;
}

std::optional<std::size_t> distance(const Graph& graph, const Inquiry& pair) {
  const int hops = distances_from(
      graph, graph.ids.find(pair.source).value())[graph.ids.find(pair.target).value()];
  return hops < 0 ? std::nullopt : std::optional<std::size_t>(hops);
}

// Each node has a bit for each source that has reached it.
std::vector<std::size_t> distances_of(const Graph& graph, const std::vector<Inquiry>& pairs) {
  std::vector<std::size_t> hops(pairs.size());
  for (std::size_t first = 0; first < pairs.size(); first += 64) {
    const auto group =
        std::span(pairs).subspan(first, std::min<std::size_t>(64, pairs.size() - first));
    std::vector<std::uint64_t> reached(graph.node_count());
    for (std::size_t i = 0; i < group.size(); ++i)
      reached[graph.ids.find(group[i].source).value()] |= 1ULL << i;
    for (;;) {
      bool all_reached = true;
      for (std::size_t i = 0; i < group.size(); ++i) {
        if ((reached[graph.ids.find(group[i].target).value()] >> i & 1) != 0) continue;
        ++hops[first + i];
        all_reached = false;
      }
      if (all_reached) break;
      std::vector<std::uint64_t> next = reached;
      for (Node node = 0; node < graph.node_count(); ++node) {
        if (reached[node] == 0) continue;
        for (const Node neighbor : graph.out[node]) next[neighbor] |= reached[node];
      }
      if (next == reached) throw std::runtime_error("a pair is not connected");
      reached = std::move(next);
    }
  }
  return hops;
}

std::vector<Inquiry> random_pairs(const Graph& graph, std::size_t count, std::uint64_t seed,
                                  bool connected) {
  Node hub = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (graph.out[node].size() > graph.out[hub].size()) hub = node;
  }
  const std::vector<int> reach = distances_from(graph, hub);
  std::mt19937_64 random(seed);
  std::vector<Inquiry> pairs;
  while (pairs.size() < count) {
    const auto source = static_cast<Node>(random() % graph.node_count());
    const auto target = static_cast<Node>(random() % graph.node_count());
    if (connected && (source == target || reach[source] < 0 || reach[target] < 0)) continue;
    pairs.push_back({std::string(graph.ids.text(source)), std::string(graph.ids.text(target))});
  }
  return pairs;
}

std::vector<std::string> ids_of(const Answer& answer, NodeOracle& oracle) {
  std::vector<std::string> ids;
  ids.reserve(answer.path.size());
  for (const Node node : answer.path) ids.push_back(oracle.id(node));
  return ids;
}

testing::AssertionResult is_true(const Graph& graph, const Inquiry& pair, const Answer& answer,
                                 const std::vector<std::string>& path) {
  const auto wrong = [&](const std::string& what) {
    return testing::AssertionFailure()
           << pair.source << " to " << pair.target << ": " << what << "; the path is "
           << testing::PrintToString(path) << ", the bound " << answer.lower_bound;
  };
  const bool exists = graph.ids.find(pair.source) && graph.ids.find(pair.target);
  if (answer.status == Status::not_found)
    return exists ? wrong("both ends exist") : testing::AssertionSuccess();
  if (!exists)
    return answer.status == Status::undecided ? testing::AssertionSuccess()
                                              : wrong("an end does not exist");
  const auto truth = distance(graph, pair);
  if (answer.status == Status::no_path)
    return truth ? wrong("there is a path") : testing::AssertionSuccess();
  if (truth && answer.lower_bound > *truth)
    return wrong("the distance is " + std::to_string(*truth));
  if (answer.status == Status::undecided && answer.stop == Stop::none && !answer.obstacle)
    return wrong("undecided for no reason");
  if (answer.status == Status::undecided && path.empty()) return testing::AssertionSuccess();
  if (path.empty() || path.front() != pair.source || path.back() != pair.target)
    return wrong("the ends are wrong");
  for (std::size_t i = 1; i < path.size(); ++i) {
    const auto from = graph.ids.find(path[i - 1]);
    const auto to = graph.ids.find(path[i]);
    if (!from || !to || !std::ranges::binary_search(graph.out[*from], *to))
      return wrong("no edge leads to " + path[i]);
  }
  return testing::AssertionSuccess();
}

}  // namespace wormpath::test
