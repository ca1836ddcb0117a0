#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "oracle/graph/graph_oracle.hpp"
#include "routing/core/core_gen.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

std::vector<std::string> grow(const GraphPtr& graph, const std::vector<std::size_t>& sizes,
                              std::uint64_t random_seed) {
  GraphOracle oracle(graph, {});
  Knowledge knowledge(oracle);
  Gateway gateway(oracle, knowledge);
  SavedCore core{{*graph->ids.find("0")}, random_seed};
  knowledge.updater().admit(core.members.front());
  gateway.fetch(Query{core.members.front()});
  for (const std::size_t size : sizes) extend_core(gateway, core, size, [] { return Stop::none; });
  EXPECT_EQ(oracle.spend().queries, core.members.size());
  return ids_of({.path = core.members}, oracle);
}

RC_GTEST_PROP(CoreGen, AlwaysAddsANodeWithTheMostNeighborsInTheCore, (std::uint64_t seed)) {
  const GraphPtr graph = graph_of(random_links(80, 200, seed));
  std::vector<int> count(graph->node_count());
  for (const std::string& id : grow(graph, {*rc::gen::inRange<std::size_t>(1, 80)}, seed)) {
    const Node member = *graph->ids.find(id);
    RC_ASSERT(count[member] == std::ranges::max(count));
    count[member] = -1000;
    for (const Node neighbor : graph->out[member]) ++count[neighbor];
  }
}

TEST(CoreGen, GrowingInStepsGivesTheSameCore) {
  const GraphPtr graph = social_graph(3000);
  EXPECT_EQ(grow(graph, {10, 11, 150, 400}, 7), grow(graph, {400}, 7));
}

TEST(CoreGen, TiesFollowTheRandomSeedAndNotTheNumbering) {
  Links links = random_links(300, 900, 1);
  const auto core = grow(graph_of(links), {100}, 1);
  EXPECT_NE(core, grow(graph_of(links), {100}, 2));
  std::ranges::reverse(links);
  EXPECT_EQ(core, grow(graph_of(links), {100}, 1));
}

TEST(CoreGen, SaysWhenTheComponentRunsOut) {
  GraphOracle oracle(graph_of("a-b b-c x-y"), {});
  const CoreReport report = Network(oracle).grow_core({10, "a"});
  EXPECT_TRUE(report.exhausted);
  EXPECT_EQ(report.inner, 3);
  EXPECT_EQ(report.outer, 0);
}

TEST(CoreGen, TellsAGridFromASocialNetwork) {
  GraphOracle grid(graph_of(grid_links(60, 60)), {});
  EXPECT_FALSE(Network(grid).grow_core({300, "1830"}).useful);
  GraphOracle social(social_graph(3600), {});
  EXPECT_TRUE(Network(social).grow_core({300, "0"}).useful);
}

TEST(CoreGen, RefusesABadSeedAndAnIndexOfDirectedEdges) {
  GraphOracle oracle(graph_of("a-b"), {});
  EXPECT_THAT(error_from([&] {
                Network(oracle).grow_core({2, "nobody"});
              }),
              HasSubstr("\"nobody\" does not exist"));
  EXPECT_THAT(error_from([&] { Network(oracle).grow_core({2, ""}); }), HasSubstr("--seed"));
  GraphOracle directed(graph_of("a-b", Edges::directed), {});
  EXPECT_THAT(error_from([&] {
                Network network(directed);
                network.grow_core({2, "a"});
                network.build_index();
              }),
              HasSubstr("--edges mutual"));
}

}  // namespace
}  // namespace wormpath::test
