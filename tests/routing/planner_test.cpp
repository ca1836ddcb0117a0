#include <gmock/gmock.h>

#include "oracle/graph/graph_oracle.hpp"
#include "support/graphs.hpp"
#include "wormpath/report.hpp"

namespace wormpath::test {
namespace {

struct Score {
  std::uint64_t requests = 0;
  std::size_t found = 0;
  std::size_t proven = 0;
  std::size_t hops = 0;
  std::string said;
  BatchReport report;
};

Score score(const GraphPtr& graph, const std::vector<Inquiry>& pairs, Method method,
            const BatchOptions& batch = {}, std::size_t core = 0) {
  GraphOracle oracle(graph, {});
  Score result;
  Network network(oracle, {.on_notice = [&](const std::string& text) { result.said += text; }});
  if (core > 0) network.grow_core({core, "0"});
  result.report =
      Router(network, {method})
          .route_batch(
              pairs,
              [&](std::size_t index, const Answer& answer) {
                if (index % 10 == 0) {
                  EXPECT_TRUE(is_true(*graph, pairs[index], answer, ids_of(answer, oracle)));
                }
                result.found += static_cast<std::size_t>(answer.status == Status::found);
                result.proven += static_cast<std::size_t>(answer.exact());
                result.hops += answer.length();
              },
              batch);
  result.requests = oracle.spend().requests;
  EXPECT_LE(result.requests, batch.budget.value_or(unlimited));
  return result;
}

TEST(Planner, GivesExactAnswersWhenTheyFit) {
  const GraphPtr graph = social_graph(20000);
  const auto pairs = random_pairs(*graph, 100, 1, true);
  const Score exact = score(graph, pairs, Method::exact);
  const Score planned = score(graph, pairs, Method::automatic, {2 * exact.requests});
  EXPECT_EQ(planned.proven, 100);
  EXPECT_LE(planned.requests, exact.requests * 11 / 10);
  EXPECT_THAT(planned.said, testing::HasSubstr("exact answers fit"));
}

TEST(Planner, BeatsEWithTheSameRequests) {
  const GraphPtr graph = social_graph(20000);
  const auto pairs = random_pairs(*graph, 1500, 1, true);
  const std::size_t shortest = score(graph, pairs, Method::exact).hops;
  const Score e = score(graph, pairs, Method::e, {}, 1200);
  const Score planned = score(graph, pairs, Method::automatic, {e.requests});
  EXPECT_EQ(planned.found, pairs.size());
  EXPECT_LT(planned.hops - shortest, e.hops - shortest);
}

TEST(Planner, AnswersMorePairsThanExactSearchOnTooSmallABudget) {
  const GraphPtr graph = social_graph(20000);
  const auto pairs = random_pairs(*graph, 1500, 1, true);
  const Score planned = score(graph, pairs, Method::automatic, {300});
  EXPECT_EQ(planned.report.stop, Stop::budget);
  EXPECT_LT(planned.found, pairs.size());
  EXPECT_GT(planned.found, 3 * score(graph, pairs, Method::exact, {300}).found);
}

TEST(Planner, DecidesPairsInSeparateComponents) {
  const GraphPtr graph = social_graph(20000);
  const auto pairs = random_pairs(*graph, 1500, 1);
  GraphOracle oracle(graph, {});
  Network network(oracle);
  std::map<Status, std::size_t> counts;
  Router(network).route_batch(
      pairs, [&](std::size_t, const Answer& answer) { ++counts[answer.status]; }, {2200});
  EXPECT_GT(counts[Status::no_path], 100);
  EXPECT_EQ(counts[Status::undecided], 0);
}

TEST(Planner, DoesNotLetOneHardPairTakeTheBudget) {
  Links links = grid_links(500, 1);
  std::vector<Inquiry> pairs{{"0", "499"}};
  for (int i = 0; i < 30; ++i) {
    pairs.push_back({"from" + std::to_string(i), "to" + std::to_string(i)});
    links.emplace_back(pairs.back().source, pairs.back().target);
  }
  EXPECT_EQ(score(graph_of(links, Edges::directed), pairs, Method::automatic, {200}).found, 30);
}

TEST(Planner, SaysThatAGridHasNoUsefulCore) {
  const GraphPtr graph = graph_of(grid_links(100, 100));
  const Score planned = score(graph, random_pairs(*graph, 300, 1), Method::automatic, {6000});
  EXPECT_THAT(planned.said, testing::HasSubstr("no useful core"));
  EXPECT_GT(planned.found, 0);
}

TEST(Audit, CoversTheTrueErrorAndKeepsToTheBudget) {
  const GraphPtr graph = social_graph(8000);
  const auto pairs = random_pairs(*graph, 1000, 1, true);
  const std::size_t shortest = score(graph, pairs, Method::exact).hops;
  const Score h = score(graph, pairs, Method::h, {.audit = 200}, 100);
  const double error = static_cast<double>(h.hops - shortest) / 1000;
  const AuditReport& audit = h.report.audit.value();
  EXPECT_EQ(audit.solved, 200);
  EXPECT_GT(audit.mean_error.low, 0);
  EXPECT_LE(audit.mean_error.low, error);
  EXPECT_GE(audit.mean_error.high, error);
}

TEST(Audit, OfAPlanDescribesTheFinalAnswersAndLeavesNoRequestUnused) {
  const GraphPtr graph = social_graph(8000);
  const auto pairs = random_pairs(*graph, 1000, 1, true);
  const std::size_t shortest = score(graph, pairs, Method::exact).hops;
  const Score planned = score(graph, pairs, Method::automatic, {1500, 30});
  const AuditReport& audit = planned.report.audit.value();
  ASSERT_EQ(planned.found, pairs.size());
  EXPECT_EQ(audit.solved, 30);
  EXPECT_EQ(planned.requests, 1500);
  EXPECT_GE(audit.exact_share.low, static_cast<double>(planned.proven) / 1000);
  EXPECT_LE(audit.mean_error.low, static_cast<double>(planned.hops - shortest) / 1000);
  EXPECT_GE(audit.mean_error.high, static_cast<double>(planned.hops - shortest) / 1000);
}

TEST(Audit, IsCertainAndFreeIfEveryPathIsProven) {
  const GraphPtr graph = social_graph(2000);
  const auto pairs = random_pairs(*graph, 40, 1, true);
  const AuditReport audit = score(graph, pairs, Method::exact, {.audit = 6}).report.audit.value();
  EXPECT_EQ(audit.proven, 40);
  EXPECT_EQ(audit.requests, 0);
  EXPECT_EQ(audit.exact_share.low, 1);
  EXPECT_EQ(audit.mean_error.high, 0);
  EXPECT_THAT(describe_audit(audit), testing::HasSubstr("every path is proven"));
}

TEST(Audit, CountsThePairsThatItCannotProve) {
  const GraphPtr graph = social_graph(2000);
  const auto pairs = random_pairs(*graph, 400, 1, true);
  const std::vector<std::size_t> distances = distances_of(*graph, pairs);
  int covered = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    GraphOracle oracle(graph, {.page_size = 5, .max_pages = 1});
    Network network(oracle, {.random_seed = seed});
    network.grow_core({40, "0"});
    double found = 0;
    double shortest = 0;
    const AnswerSink count = [&](std::size_t index, const Answer& answer) {
      if (answer.status != Status::found) return;
      ++found;
      shortest += answer.length() == distances[index] ? 1 : 0;
    };
    const AuditReport audit =
        Router(network, {Method::e}).route_batch(pairs, count, {.audit = 150}).audit.value();
    EXPECT_LT(audit.solved, audit.judged);
    covered += static_cast<int>(audit.exact_share.low <= shortest / found &&
                                shortest / found <= audit.exact_share.high);
  }
  EXPECT_GE(covered, 9);
}

}  // namespace
}  // namespace wormpath::test
