// Checks the number of shortest paths against breadth-first search, and what finding them costs.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include "oracle/graph/modelled_service.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

std::uint64_t shortest_path_count(const Graph& graph, const Inquiry& pair) {
  const Node source = graph.ids.find(pair.source).value();
  const std::vector<int> hops = distances_from(graph, source);
  std::vector<Node> order(graph.node_count());
  std::iota(order.begin(), order.end(), Node{0});
  std::ranges::sort(order, {}, [&](Node node) { return hops[node]; });
  std::vector<std::uint64_t> counts(graph.node_count());
  counts[source] = 1;
  for (const Node node : order) {
    for (const Node next : graph.out[node]) {
      if (hops[next] == hops[node] + 1) counts[next] += counts[node];
    }
  }
  return counts[graph.ids.find(pair.target).value()];
}

TEST(AllPaths, AreCountedRightOnAnyServiceIfSaidToBeComplete) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    std::mt19937_64 random(seed);
    Links links = random_links(80, 160 + random() % 300, seed);
    for (const auto& [from, to] : Links(links)) {
      if (random() % 3 == 0) links.emplace_back(to, from);
    }
    const bool capped = seed % 4 == 0;
    const ServiceModel model{
        static_cast<Edges>(seed % 3),
        static_cast<std::uint32_t>(2 + random() % 4),
        {capped ? 2U : 1000U, random() % 2 * 5, random() % 7, random() % 2 == 0},
        random() % 4 == 0,
        random() % 3};
    const GraphPtr truth = graph_of(links, model.edges);
    std::vector<Inquiry> pairs = random_pairs(*truth, 10, seed);
    for (std::size_t i = 3; i < pairs.size(); ++i) pairs[i].target = pairs[2].target;
    ModelledService service(graph_of(links, Edges::directed), model);
    Network network(service);
    const AnswerSink check = [&](std::size_t index, const Answer& answer) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", pair " << index);
      EXPECT_TRUE(is_true(*truth, pairs[index], answer, ids_of(answer, service)));
      const bool complete = answer.all && answer.all->complete;
      EXPECT_TRUE(complete || capped);
      if (complete) {
        EXPECT_EQ(answer.all->count, std::to_string(shortest_path_count(*truth, pairs[index])));
      }
    };
    Router(network, {.all_paths = true}).route_batch(pairs, check);
  }
}

// The source and the target each have 40 mutual follows, who follow 60 idols but have few
// followers.
TEST(AllPaths, AreFoundFromTheShorterListOfEachNode) {
  Links links;
  const auto join = [&](const std::string& a, const std::string& b) {
    links.insert(links.end(), {{a, b}, {b, a}});
  };
  for (const std::string end : {"s", "t"}) {
    for (int i = 0; i < 40; ++i) {
      const std::string pal = end + std::to_string(i);
      join(end, pal);
      join(pal, "middle" + std::to_string(i));
      for (int idol = 0; idol < 60; ++idol)
        links.emplace_back(pal, end + "idol" + std::to_string(idol));
    }
  }
  ModelledService service(graph_of(links, Edges::directed),
                          {Edges::mutual, 10, {.max_pages = 20, .counts_at_once = 25}});
  Network network(service);
  const Answer answer = Router(network, {.all_paths = true}).route({"s", "t"});
  ASSERT_TRUE(answer.all && answer.all->complete);
  EXPECT_EQ(answer.all->count, "40");
  EXPECT_LE(answer.requests, 200);
}

}  // namespace
}  // namespace wormpath::test
