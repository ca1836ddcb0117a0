// Inquiries with a common source or target share requests, and share the walk around that end.
#include <gtest/gtest.h>

#include <random>
#include <string>
#include <vector>

#include "oracle/graph/graph_oracle.hpp"
#include "oracle/graph/modelled_service.hpp"
#include "routing/search/ball_cache.hpp"
#include "routing/search/ball_pair.hpp"
#include "routing/search/prover.hpp"
#include "routing/stepping/bound_search.hpp"
#include "support/graphs.hpp"
#include "text/hash.hpp"

namespace wormpath::test {
namespace {

constexpr int pal_count = 300;

std::string pal(int number) {
  return "pal" + std::to_string(number);
}

/// "ann" and each of her pals follow each other. She also follows `idols` others, and is followed
/// by `fans` others.
GraphPtr ann_and_pals(int idols, int fans) {
  Links links;
  for (int i = 0; i < pal_count; ++i) {
    const std::string far = "far" + std::to_string(i);
    links.insert(links.end(), {{"ann", pal(i)}, {pal(i), "ann"}, {pal(i), far}, {far, pal(i)}});
  }
  for (int i = 0; i < idols; ++i) links.emplace_back("ann", "idol" + std::to_string(i));
  for (int i = 0; i < fans; ++i) links.emplace_back("fan" + std::to_string(i), "ann");
  return graph_of(links, Edges::directed);
}

/// Checks that `--to ann` and `--from ann` prove every pal to be one hop away in `most` requests,
/// under each rule for edges, with and without a budget.
void expect_pals_within(std::uint64_t most, const GraphPtr& graph, ServiceModel model) {
  for (const Edges edges : {Edges::mutual, Edges::either, Edges::directed}) {
    for (const bool to_ann : {true, false}) {
      for (const BatchOptions& options : {BatchOptions{}, BatchOptions{.budget = 250}}) {
        SCOPED_TRACE(testing::Message() << "edges " << static_cast<int>(edges) << ", to " << to_ann
                                        << ", budget " << options.budget.has_value());
        std::vector<Inquiry> pairs(pal_count);
        for (int i = 0; i < pal_count; ++i)
          pairs[i] = to_ann ? Inquiry{pal(i), "ann"} : Inquiry{"ann", pal(i)};
        model.edges = edges;
        ModelledService service(graph, model);
        Network network(service);
        int proven = 0;
        const AnswerSink count = [&](std::size_t, const Answer& answer) {
          proven += static_cast<int>(answer.exact() && answer.length() == 1);
        };
        Router(network).route_batch(pairs, count, options);
        EXPECT_EQ(proven, pal_count);
        EXPECT_LE(service.spend().requests, most);
      }
    }
  }
}

constexpr StepCapabilities thirty_tests_at_once{
    .max_pages = 5, .counts_at_once = 25, .tests_at_once = 30, .tests_both_ways = true};

TEST(SharedEnds, AreReadOnceForAllTheirPairs) {
  const GraphPtr graph = ann_and_pals(0, 0);
  expect_pals_within(30, graph, {.capabilities = thirty_tests_at_once, .names_at_once = 25});
  expect_pals_within(12, graph, {.capabilities = {.max_pages = 5}});
  expect_pals_within(12, graph, {.capabilities = {.max_pages = 5, .tests_at_once = 1}});
}

TEST(SharedEnds, AreTestedAgainstManyPairsAtOnceIfAListIsTooLong) {
  for (const int idols : {0, 600}) {
    expect_pals_within(40, ann_and_pals(idols, 600),
                       {.capabilities = thirty_tests_at_once, .names_at_once = 25});
  }
}

/// Withholds some lists, and adds an entry to others that the entry's own list does not confirm.
class InconsistentOracle final : public GraphOracle {
 public:
  InconsistentOracle(const GraphPtr& graph, std::uint64_t seed)
      : GraphOracle(graph, {}), nodes_(graph->node_count()), seed_(seed) {}

  Stop fetch(const Demand& demand, const ListSink& sink) override {
    return GraphOracle::fetch(demand, [&](List list) {
      const std::uint64_t draw = mix(seed_ * nodes_ + list.query.node);
      std::vector<Node> entries(list.neighbors.begin(), list.neighbors.end());
      const auto extra = static_cast<Node>(draw / 1000 % nodes_);
      if (draw % 100 < seed_ % 3 * 3) {
        entries.clear();
        list.state =
            std::array{ListState::hidden, ListState::failed, ListState::gone}[draw / 100 % 3];
      } else if (draw % 100 > 80 && extra != list.query.node &&
                 std::ranges::count(entries, extra) == 0) {
        entries.push_back(extra);
      }
      list.neighbors = entries;
      sink(list);
    });
  }

 private:
  std::size_t nodes_;
  std::uint64_t seed_;
};

TEST(BallCache, ChangesNeitherAnswersNorRequests) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const GraphPtr graph =
        graph_of(random_links(200, 400, seed), seed % 2 == 0 ? Edges::either : Edges::directed);
    InconsistentOracle oracle(graph, seed);
    InconsistentOracle twin_oracle(graph, seed);
    Knowledge knowledge(oracle);
    Knowledge twin_knowledge(twin_oracle);
    Gateway gateway(oracle, knowledge);
    Gateway twin_gateway(twin_oracle, twin_knowledge);
    const std::size_t shared_side = seed / 2 % 2;
    gateway.reuse.factors[shared_side] = twin_gateway.reuse.factors[shared_side] = 8;
    Prover prover(gateway);
    std::mt19937_64 random(seed);
    for (int i = 0; i < 60; ++i) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", inquiry " << i);
      std::array ends{static_cast<Node>(random() % 200), static_cast<Node>(random() % 200)};
      ends[shared_side] = static_cast<Node>(i / 30);
      const auto slack = static_cast<std::uint32_t>(random() % 2);
      const Answer& cached = prover.prove(ends[0], ends[1], slack);
      const Answer fresh = Prover(twin_gateway).prove(ends[0], ends[1], slack);
      ASSERT_EQ(cached.status, fresh.status);
      ASSERT_EQ(cached.path, fresh.path);
      ASSERT_EQ(cached.lower_bound, fresh.lower_bound);
      ASSERT_EQ(cached.obstacle, fresh.obstacle);
      ASSERT_EQ(cached.requests, fresh.requests);
    }
  }
}

TEST(SharedEnds, AKeptBallGivesTheBoundOfAFreshOne) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    std::mt19937_64 random(seed);
    Links links = random_links(120, 360, seed);
    for (const auto& [from, to] : Links(links)) {
      if (random() % 2 == 0) links.emplace_back(to, from);
    }
    ServiceModel model{
        static_cast<Edges>(seed % 3), 4, {seed % 2 == 0 ? 3U : 100U, 5, 4, seed < 12}};
    ModelledService service(graph_of(links, Edges::directed), model);
    Knowledge knowledge(service);
    Gateway gateway(service, knowledge);
    BoundSearch kept(knowledge);
    kept.reuse = gateway.reuse.factors = {2, 8};
    Node source = 0;
    constexpr Node target = 119;
    gateway.on_search = [&](std::span<const Node>, std::uint32_t) {
      BoundSearch fresh(knowledge);
      for (BoundSearch* search : {&kept, &fresh})
        search->compute(source, target, infinite_length, BoundSearch::StopAt::open);
      EXPECT_EQ(kept.bound(), fresh.bound()) << "seed " << seed << ", source " << source;
    };
    Prover prover(gateway);
    for (source = 60; source < 80; ++source) prover.prove(source, target, 0);
  }
}

struct CountOfUpdates {
  int count = 0;
  void update(Knowledge& /*knowledge*/, Query /*changed*/) { ++count; }
};

TEST(BallCache, KeepsTheLayersThatNewListsLeaveAsTheyAre) {
  const GraphPtr graph = graph_of("r-a r-b a-c b-d c-e x-y x-a");
  GraphOracle oracle(graph, {});
  Knowledge knowledge(oracle);
  knowledge.updater().admit(static_cast<Node>(graph->node_count() - 1));
  Gateway gateway(oracle, knowledge);
  const auto fetch = [&](const char* id) { gateway.fetch(Query{*graph->ids.find(id)}); };
  const Node root = *graph->ids.find("r");
  for (const char* id : {"r", "b"}) fetch(id);
  knowledge.loader().load_all();
  BallCache<CountOfUpdates> cache(knowledge, Direction::out);
  for (int layer = 0; layer < 2; ++layer)
    add_layer(knowledge, cache.around(root).ball, Direction::out);

  for (const char* id : {"d", "y"}) fetch(id);
  EXPECT_EQ(cache.around(root).ball.depth(), 2);
  EXPECT_EQ(cache.around(root).summary(2).count, 1);
  fetch("x");
  EXPECT_EQ(cache.around(root).ball.depth(), 1);
}

}  // namespace
}  // namespace wormpath::test
