#include <gmock/gmock.h>

#include <thread>

#include "oracle/graph/graph_oracle.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// The core is the triangle A, B, C. The outer ring is b, c and d, and x and y form a separate
/// component.
class EveryMethod : public testing::TestWithParam<Method> {
 protected:
  EveryMethod() { network.grow_core({3, "A"}); }
  Answer route(const std::string& source, const std::string& target) {
    Answer answer = Router(network, {GetParam()}).route({source, target});
    path = ids_of(answer, oracle);
    EXPECT_TRUE(is_true(*graph, {source, target}, answer, path));
    return answer;
  }

  GraphPtr graph = graph_of("A-B B-C C-A A-A B-b C-c C-d b-p p-q q-r c-s x-y lone-lone");
  GraphOracle oracle{graph, {}};
  Network network{oracle};
  std::vector<std::string> path;
};

TEST_P(EveryMethod, JoinsANodeToItself) {
  EXPECT_TRUE(route("q", "q").exact());
  EXPECT_THAT(path, ElementsAre("q"));
  EXPECT_TRUE(route("lone", "lone").exact());
}

TEST_P(EveryMethod, RoutesFromEitherRingWithoutARequest) {
  EXPECT_TRUE(route("A", "C").exact());
  EXPECT_EQ(route("A", "d").requests, 0);
  EXPECT_THAT(path, ElementsAre("A", "C", "d"));
  if (GetParam() == Method::exact) return;
  EXPECT_EQ(route("b", "d").requests, 0);
  EXPECT_THAT(path, ElementsAre("b", "B", "C", "d"));
}

TEST_P(EveryMethod, RoutesThroughThePeriphery) {
  route("r", "s");
  EXPECT_THAT(path, ElementsAre("r", "q", "p", "b", "B", "C", "c", "s"));
  EXPECT_TRUE(route("r", "p").exact());
}

TEST_P(EveryMethod, TellsUnknownNodesFromSeparateComponents) {
  EXPECT_EQ(route("A", "x").status, Status::no_path);
  EXPECT_EQ(route("lone", "r").status, Status::no_path);
  EXPECT_TRUE(route("x", "y").exact());
  EXPECT_TRUE(route("nobody", "A").source_missing);
  EXPECT_TRUE(route("lone", "stranger").target_missing);
  EXPECT_EQ(route("ghost", "ghost").status, Status::not_found);
}

TEST_P(EveryMethod, FindsPathsOfHundredsOfHops) {
  const GraphPtr road = graph_of(grid_links(700, 2));
  GraphOracle road_oracle(road, {});
  Network roads(road_oracle);
  roads.grow_core({700, "350"});
  const Answer answer = Router(roads, {GetParam()}).route({"0", "699"});
  EXPECT_TRUE(is_true(*road, {"0", "699"}, answer, ids_of(answer, road_oracle)));
  EXPECT_GE(answer.length(), 699);
}

INSTANTIATE_TEST_SUITE_P(Routers, EveryMethod,
                         testing::Values(Method::automatic, Method::exact, Method::e, Method::h,
                                         Method::m));

struct Batch {
  std::vector<std::size_t> lengths;
  std::vector<std::vector<std::string>> paths;
  std::uint64_t requests = 0;
};

Batch run_on(const GraphPtr& graph, const std::vector<Inquiry>& pairs, const RouteOptions& options,
             std::size_t core_size) {
  GraphOracle oracle(graph, {.page_size = 20});
  Network network(oracle);
  Batch batch;
  if (core_size > 0) batch.requests = network.grow_core({core_size, "0"}).requests;
  Router(network, options).route_batch(pairs, [&](std::size_t index, const Answer& answer) {
    batch.lengths.push_back(answer.length());
    batch.paths.push_back(ids_of(answer, oracle));
    batch.requests += answer.requests;
    EXPECT_TRUE(is_true(*graph, pairs[index], answer, batch.paths.back()));
  });
  EXPECT_EQ(batch.requests, oracle.spend().requests);
  return batch;
}

TEST(Methods, AutoIsNoLongerThanEWhichIsNoLongerThanHWhichEqualsM) {
  const GraphPtr graph = graph_of(random_links(1000, 2200, 1));
  const auto pairs = random_pairs(*graph, 300, 1);
  const Batch automatic = run_on(graph, pairs, {Method::automatic}, 40);
  const Batch e = run_on(graph, pairs, {Method::e}, 40);
  const Batch h = run_on(graph, pairs, {Method::h}, 40);
  EXPECT_EQ(automatic.requests, e.requests);
  EXPECT_THAT(automatic.lengths, testing::Pointwise(testing::Le(), e.lengths));
  EXPECT_NE(automatic.lengths, e.lengths);
  EXPECT_THAT(e.lengths, testing::Pointwise(testing::Le(), h.lengths));
  EXPECT_NE(e.lengths, h.lengths);
  EXPECT_EQ(run_on(graph, pairs, {Method::m}, 40).lengths, h.lengths);
}

TEST(Methods, PathsOfEDoNotDependOnTheOrderOfLists) {
  Links links = random_links(600, 1100, 3);
  const GraphPtr graph = graph_of(links);
  const auto pairs = random_pairs(*graph, 300, 2);
  std::ranges::reverse(links);
  EXPECT_EQ(run_on(graph, pairs, {Method::e}, 25).paths,
            run_on(graph_of(links), pairs, {Method::e}, 25).paths);
}

TEST(Methods, AnErrorOfOneHopSavesRequests) {
  const GraphPtr graph = social_graph(5000);
  const auto pairs = random_pairs(*graph, 200, 1, true);
  EXPECT_LT(run_on(graph, pairs, {.max_error = 1}, 0).requests,
            run_on(graph, pairs, {Method::exact}, 0).requests);
}

TEST(Methods, ThoseThatNeedACoreSaySo) {
  GraphOracle oracle(graph_of("a-b"), {});
  Network network(oracle);
  EXPECT_THAT(error_from([&] { Router(network, {Method::e}); }), HasSubstr("--core-size"));
  GraphOracle directed(graph_of("a-b", Edges::directed), {});
  Network follows(directed);
  EXPECT_THAT(error_from([&] { Router(follows, {Method::m}); }),
              HasSubstr("needs undirected edges"));
}

/// A CoreSolver that runs a plain breadth-first search from the whole target set, and counts its
/// calls.
class PlainSolver final : public CoreSolver {
 public:
  PlainSolver(const CoreGraph& core, int& calls) : core_(core), calls_(calls) {}
  bool connect(std::span<const Node> from, std::span<const Node> to,
               std::vector<Node>& path) override {
    ++calls_;
    std::map<Node, Node> parents;
    std::vector<Node> queue(to.begin(), to.end());
    for (const Node node : to) parents[node] = node;
    for (std::size_t head = 0; head < queue.size(); ++head) {
      Node node = queue[head];
      if (std::ranges::binary_search(from, node)) {
        for (path.push_back(node); parents[node] != node;) path.push_back(node = parents[node]);
        return true;
      }
      for (const Node next : core_.neighbors(node)) {
        if (parents.emplace(next, node).second) queue.push_back(next);
      }
    }
    return false;
  }

 private:
  const CoreGraph& core_;
  int& calls_;
};

TEST(Methods, TakeAnyShortestPathMethodAsTheCoresSolver) {
  const GraphPtr graph = social_graph(2000);
  const auto pairs = random_pairs(*graph, 100, 1, true);
  int calls = 0;
  const RouteOptions own{.method = Method::e, .core_solver = [&](const CoreGraph& core) {
                           return std::make_unique<PlainSolver>(core, calls);
                         }};
  EXPECT_EQ(run_on(graph, pairs, own, 120).lengths, run_on(graph, pairs, {Method::e}, 120).lengths);
  EXPECT_GT(calls, 90);
}

TEST(Threads, ShareANetworkAndGetTheAnswersOfOneThread) {
  const GraphPtr graph = social_graph(4000);
  const auto pairs = random_pairs(*graph, 300, 1);
  GraphOracle oracle(graph, {});
  Network network(oracle);
  network.grow_core({100, "0"});
  const std::vector methods{Method::e, Method::e, Method::m, Method::exact};
  std::vector<std::vector<std::size_t>> lengths(methods.size());
  {
    std::vector<std::jthread> threads;
    for (std::size_t i = 0; i < methods.size(); ++i) {
      threads.emplace_back([&, i] {
        Router router(network, {methods[i]});
        for (const Inquiry& pair : pairs) {
          lengths[i].push_back(
              i == 0 ? router.route(pair).length()
                     : router.route(*graph->ids.find(pair.source), *graph->ids.find(pair.target))
                           .length());
        }
      });
    }
  }
  for (std::size_t i = 0; i < methods.size(); ++i)
    EXPECT_EQ(lengths[i], run_on(graph, pairs, {methods[i]}, 100).lengths);
}

}  // namespace
}  // namespace wormpath::test
