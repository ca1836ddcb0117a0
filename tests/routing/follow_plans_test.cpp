// Tests budgets and cores on a modelled service of follows. Pages are short, so that a small
// network has lists of many pages.
#include <gmock/gmock.h>

#include <algorithm>
#include <map>

#include "graph/follow_graph.hpp"
#include "oracle/graph/graph_oracle.hpp"
#include "oracle/graph/modelled_service.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

struct BatchOutcome {
  std::uint64_t requests = 0;
  std::size_t proven = 0;
  std::size_t loss = 0;
};

class FollowPlans : public testing::TestWithParam<Edges> {
 protected:
  FollowPlans() {
    for (const Inquiry& pair : random_pairs(*truth, 10000, 1)) {
      if (pairs.size() == 120) break;
      if (!is_active(pair.source) || !is_active(pair.target)) continue;
      if (const auto hops = distance(*truth, pair); hops > 0U) {
        pairs.push_back(pair);
        distances.push_back(*hops);
      }
    }
  }

  bool is_active(const std::string& id) const { return truth->out[std::stoi(id)].size() >= 8; }

  BatchOutcome answer(Source& source, Network& network, Method method,
                      const BatchOptions& batch = {}) const {
    BatchOutcome outcome;
    const std::uint64_t before = source.spend().requests;
    const AnswerSink check = [&](std::size_t index, const Answer& each) {
      EXPECT_TRUE(is_true(*truth, pairs[index], each, ids_of(each, source)));
      outcome.proven += static_cast<std::size_t>(each.exact());
      outcome.loss +=
          each.path.empty() ? 3 : std::min<std::size_t>(3, each.length() - distances[index]);
    };
    Router(network, {method}).route_batch(pairs, check, batch);
    outcome.requests = source.spend().requests - before;
    EXPECT_LE(outcome.requests, batch.budget.value_or(unlimited));
    return outcome;
  }

  BatchOutcome from_empty_cache(Method method, const BatchOptions& batch = {}) const {
    ModelledService service(links, model);
    Network network(service);
    return answer(service, network, method, batch);
  }

  GraphPtr links = std::make_shared<const Graph>(generate_follows(12'000, 1));
  GraphPtr truth = std::make_shared<const Graph>(reread(*links, GetParam()));
  ServiceModel model{
      .edges = GetParam(),
      .page_size = 30,
      .capabilities = {.counts_at_once = 8, .tests_at_once = 8, .tests_both_ways = true},
      .names_at_once = 8};
  std::vector<Inquiry> pairs;
  std::vector<std::size_t> distances;
};

TEST_P(FollowPlans, LoseLessThanExactSearchOnTheSameBudget) {
  const std::uint64_t full = from_empty_cache(Method::exact).requests;
  EXPECT_LT(from_empty_cache(Method::automatic, {full / 2}).loss,
            from_empty_cache(Method::exact, {full / 2}).loss * 9 / 10);
  EXPECT_LE(from_empty_cache(Method::automatic, {full / 8}).loss,
            from_empty_cache(Method::exact, {full / 8}).loss * 21 / 20);
}

TEST_P(FollowPlans, ProveEverythingOnAGenerousBudgetAndSpendNoMore) {
  const std::uint64_t full = from_empty_cache(Method::exact).requests;
  const BatchOutcome planned = from_empty_cache(Method::automatic, {3 * full});
  EXPECT_EQ(planned.proven, pairs.size());
  EXPECT_LE(planned.requests, full * 21 / 20);
}

TEST_P(FollowPlans, ProveEverythingAfterACoreForNoMoreRequests) {
  ModelledService service(links, model);
  Network network(service);
  ASSERT_EQ(network.grow_core({30, pairs.front().source}).inner, 30);
  const BatchOutcome with_core = answer(service, network, Method::automatic);
  EXPECT_EQ(with_core.proven, pairs.size());
  EXPECT_LE(with_core.requests, from_empty_cache(Method::automatic).requests * 21 / 20);
}

TEST_P(FollowPlans, GrowACoreIfASearchCostsMuchMoreThanThePairsOwnLists) {
  model.capabilities.tests_at_once = 0;
  ModelledService service(links, model);
  std::string said;
  Network network(service, {.on_notice = [&](const std::string& text) { said += text; }});
  const std::uint64_t budget = from_empty_cache(Method::exact).requests / 2;
  const std::size_t loss = answer(service, network, Method::automatic, {budget}).loss;
  EXPECT_THAT(said, testing::HasSubstr("went to a core"));
  EXPECT_LT(loss, from_empty_cache(Method::exact, {budget}).loss);
}

INSTANTIATE_TEST_SUITE_P(Readings, FollowPlans, testing::Values(Edges::mutual, Edges::directed),
                         [](const auto& each) {
                           return each.param == Edges::mutual ? "mutual" : "directed";
                         });

TEST(DirectedCore, HoldsTheMostFollowedAndReadsNoFollowers) {
  GraphOracle oracle(
      graph_of("seed-a seed-b a-b a-star b-star b-c fan-star star-d", Edges::directed), {});
  Network network(oracle);
  const CoreReport core = network.grow_core({4, "seed"});
  EXPECT_EQ(core.requests, 4);
  std::map<Ring, std::vector<std::string>> rings;
  network.for_each_node(
      [&](const KnownNode& node) { rings[node.ring].push_back(oracle.id(node.node)); });
  EXPECT_THAT(rings[Ring::inner], testing::Contains("star"));
  EXPECT_EQ(rings[Ring::outer].size(), core.outer);
  EXPECT_THAT(rings[Ring::periphery], testing::IsEmpty());
  EXPECT_TRUE(Router(network).route({"fan", "d"}).exact());
}

}  // namespace
}  // namespace wormpath::test
