#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "routing/core/core_bfs.hpp"
#include "routing/labels/label_builder.hpp"
#include "routing/labels/label_index.hpp"
#include "routing/labels/label_solver.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

/// The length of the solver's path, checked edge by edge; -1 if it finds none.
int solve(CoreSolver& solver, const Graph& graph, std::span<const Node> from,
          std::span<const Node> to) {
  std::vector<Node> path;
  if (!solver.connect(from, to, path)) return -1;
  RC_ASSERT(std::ranges::binary_search(from, path.front()) &&
            std::ranges::binary_search(to, path.back()));
  for (std::size_t i = 1; i < path.size(); ++i)
    RC_ASSERT(std::ranges::binary_search(graph.out[path[i - 1]], path[i]));
  return static_cast<int>(path.size()) - 1;
}

void for_each_solver(const Graph& graph, const std::function<void(CoreSolver&)>& check) {
  CoreBfs search(graph.out);
  check(search);
  for (const auto kind : {LabelIndex::Kind::pll, LabelIndex::Kind::mll}) {
    const auto index = LabelIndex::deserialize(
        build_label_index(graph.out, {kind})->serialize(graph.out), graph.out);
    LabelSolver solver(index.value());
    check(solver);
  }
}

RC_GTEST_PROP(Solvers, EqualBfsOnAllPairs, (std::uint64_t seed)) {
  const GraphPtr graph = graph_of(seed % 5 == 0 ? grid_links(2 + seed % 7, 4)
                                                : random_links(36, 20 + seed % 70, seed));
  for_each_solver(*graph, [&](CoreSolver& solver) {
    for (Node source = 0; source < graph->node_count(); ++source) {
      std::vector<int> found;
      for (Node target = 0; target < graph->node_count(); ++target)
        found.push_back(solve(solver, *graph, {&source, 1}, {&target, 1}));
      RC_ASSERT(found == distances_from(*graph, source));
    }
  });
}

RC_GTEST_PROP(Solvers, FindTheNearestPairOfTwoSets, (std::uint64_t seed)) {
  const GraphPtr graph = graph_of(random_links(150, 190, seed));
  const auto any_set = [] {
    const auto nodes = *rc::gen::container<std::set<Node>>(
        3, rc::gen::resize(100, rc::gen::inRange<Node>(0, 150)));
    return std::vector(nodes.begin(), nodes.end());
  };
  const std::vector<Node> from = any_set();
  const std::vector<Node> to = any_set();
  int nearest = -1;
  for (const Node source : from) {
    const std::vector<int> hops = distances_from(*graph, source);
    for (const Node target : to) {
      if (hops[target] >= 0 && (nearest < 0 || hops[target] < nearest)) nearest = hops[target];
    }
  }
  for_each_solver(
      *graph, [&](CoreSolver& solver) { RC_ASSERT(solve(solver, *graph, from, to) == nearest); });
}

TEST(LabelIndex, IsNotReusedForAnotherGraphOrWhenDamaged) {
  const GraphPtr graph = graph_of("a-b b-c c-d");
  std::string bytes = build_label_index(graph->out, {})->serialize(graph->out);
  EXPECT_FALSE(LabelIndex::deserialize(bytes, graph_of("a-b b-c c-d d-a")->out));
  bytes[20] ^= 1;
  EXPECT_FALSE(LabelIndex::deserialize(bytes, graph->out));
}

TEST(LabelIndex, IsRefusedWithAdvicePastItsMemoryLimit) {
  const GraphPtr graph = social_graph(2000);
  EXPECT_THAT(error_from([&] { build_label_index(graph->out, {.memory_limit = 10'000}); }),
              testing::HasSubstr("use a smaller core, method h, or a higher --index-memory"));
}

}  // namespace
}  // namespace wormpath::test
