#include "graph/graph.hpp"

#include <gmock/gmock.h>

#include <random>
#include <set>

#include "graph/chung_lu.hpp"
#include "graph/follow_graph.hpp"
#include "support/files.hpp"

namespace wormpath {
namespace {

using testing::HasSubstr;

std::vector<Node> to_vector(std::span<const Node> nodes) {
  return {nodes.begin(), nodes.end()};
}

TEST(IdTable, NumbersIdsInOrderOfFirstAppearance) {
  std::vector<std::string> names = {"", std::string(1, '\0'), std::string("\0a", 2), "a", "007"};
  for (int number = 0; number < 3000; ++number) {
    names.push_back(std::to_string(number));
    names.push_back("https://example.org/" + std::to_string(number));
  }
  IdTable ids;
  EXPECT_EQ(ids.find("a"), std::nullopt);
  for (Node node = 0; node < names.size(); ++node) ASSERT_EQ(ids.intern(names[node]), node);
  for (Node node = 0; node < names.size(); ++node) {
    ASSERT_EQ(ids.intern(names[node]), node);
    ASSERT_EQ(ids.find(names[node]), node);
    ASSERT_EQ(ids.text(node), names[node]);
  }
  EXPECT_EQ(ids.size(), names.size());
  EXPECT_EQ(ids.find("https://example.org/3000"), std::nullopt);
}

TEST(Graph, RowsMatchBruteForceInEveryMode) {
  constexpr Node node_count = 30;
  std::mt19937 engine(1);
  std::vector<std::pair<std::string, std::string>> named;
  named.reserve(node_count + 400);
  for (Node node = 0; node < node_count; ++node) {
    named.emplace_back(std::to_string(node), std::to_string(node));
  }
  std::set<std::pair<Node, Node>> links;
  for (int drawn = 0; drawn < 400; ++drawn) {
    const Node source = engine() % (node_count - 1);  // The last node stays isolated.
    const Node target = engine() % (node_count - 1);
    named.emplace_back(std::to_string(source), std::to_string(target));
    if (source != target) links.emplace(source, target);
  }
  const Graph either = make_graph(named, Edges::either);
  const Graph mutual = make_graph(named, Edges::mutual);
  const Graph directed = make_graph(named, Edges::directed);
  EXPECT_EQ(mutual.node_count(), node_count);
  EXPECT_EQ(directed.edge_count(), links.size());
  for (Node node = 0; node < node_count; ++node) {
    std::vector<Node> out, in, any, both;
    for (Node other = 0; other < node_count; ++other) {
      const bool forward = links.contains({node, other});
      const bool backward = links.contains({other, node});
      if (forward) out.push_back(other);
      if (backward) in.push_back(other);
      if (forward || backward) any.push_back(other);
      if (forward && backward) both.push_back(other);
    }
    EXPECT_EQ(to_vector(either.neighbors(node, Direction::in)), any);
    EXPECT_EQ(to_vector(mutual.neighbors(node)), both);
    EXPECT_EQ(to_vector(directed.neighbors(node)), out);
    EXPECT_EQ(to_vector(directed.neighbors(node, Direction::in)), in);
  }
}

TEST(Graph, MayBeEmpty) {
  EXPECT_EQ(make_graph({}).node_count(), 0);
  EXPECT_EQ(generate_chung_lu({.nodes = 0}).node_count(), 0);
}

TEST(ChungLu, MeetsTheMeanDegree) {
  for (const double exponent : {2.05, 2.3, 3.0}) {
    const Graph graph = generate_chung_lu({.nodes = 5000, .mean_degree = 20, .exponent = exponent});
    EXPECT_EQ(graph.node_count(), 5000);
    EXPECT_EQ(graph.ids.text(4999), "4999");
    EXPECT_NEAR(static_cast<double>(graph.edge_count()), 50'000, 1000) << exponent;
    EXPECT_GT(graph.neighbors(0).size(), 500) << exponent;
  }
  EXPECT_EQ(generate_chung_lu({.nodes = 5, .mean_degree = 20}).edge_count(), 10);
}

TEST(ChungLu, ZeroIsTheBiggestHubEvenInSmallGraphs) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const Graph graph =
        generate_chung_lu({.nodes = 30, .mean_degree = 3, .exponent = 5, .seed = seed});
    for (Node node = 1; node < 30; ++node) {
      ASSERT_GE(graph.neighbors(0).size(), graph.neighbors(node).size());
    }
  }
}

TEST(ChungLu, TheSeedFixesTheGraph) {
  const Graph graph = generate_chung_lu({.nodes = 2000, .mean_degree = 20});
  EXPECT_EQ(graph.edge_count(), 20096);
  EXPECT_EQ(graph.neighbors(0).size(), 1142);
  EXPECT_NE(generate_chung_lu({.nodes = 2000, .mean_degree = 20, .seed = 2}).edge_count(), 20096);
}

TEST(ChungLu, RefusesImpossibleOptions) {
  EXPECT_THAT(test::error_from([] { generate_chung_lu({.nodes = 9, .exponent = 2}); }),
              HasSubstr("exponent"));
  EXPECT_THAT(test::error_from([] { generate_chung_lu({.nodes = 9, .mean_degree = -1}); }),
              HasSubstr("mean degree"));
  EXPECT_THAT(test::error_from([] { generate_chung_lu({.nodes = 1ULL << 32}); }),
              HasSubstr("limit"));
}

/// Returns a number that changes if any link does.
std::uint64_t checksum_of_links(const Graph& graph) {
  std::uint64_t sum = 0;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (const Node other : graph.out[node]) sum = (sum * 31 + node) * 1'000'003 + other;
  }
  return sum;
}

// The documented request counts were measured on these generators, so no link may change.
TEST(FollowGraph, TheSeedAndShapeFixEveryLink) {
  const Graph young = generate_follows(2000, 5);
  EXPECT_EQ(young.edge_count(), 36187);
  EXPECT_EQ(checksum_of_links(young), 15973945121759227443U);
  const Graph grown = generate_follows(2000, 5, FollowShape::grown);
  EXPECT_EQ(grown.edge_count(), 39089);
  EXPECT_EQ(checksum_of_links(grown), 6864698577537279960U);
  EXPECT_NE(checksum_of_links(generate_follows(2000, 6)), checksum_of_links(young));
}

TEST(FollowGraph, HasTheRequestedSizeFromTwoNodesUp) {
  for (const FollowShape shape : {FollowShape::young, FollowShape::grown}) {
    for (Node size = 2; size <= 140; ++size) {
      const Graph graph = generate_follows(size, size, shape);
      ASSERT_EQ(graph.node_count(), size);
      ASSERT_TRUE(graph.directed);
      ASSERT_EQ(graph.ids.find(std::to_string(size - 1)), size - 1);
    }
    EXPECT_THAT(test::error_from([&] { generate_follows(1, 1, shape); }), HasSubstr("from 2 to"));
  }
}

}  // namespace
}  // namespace wormpath
