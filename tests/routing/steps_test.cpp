// Tests StepSearch on a modelled service with any mix of page caps, counts and link tests.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "graph/follow_graph.hpp"
#include "oracle/graph/modelled_service.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {
namespace {

constexpr StepCapabilities with_counts_and_tests{
    .max_pages = 20, .counts_at_once = 25, .tests_at_once = 30, .tests_both_ways = true};

ServiceModel any_service(std::mt19937_64& random) {
  const auto below = [&](std::uint32_t bound) {
    return static_cast<std::uint32_t>(random() % bound);
  };
  ServiceModel model{
      static_cast<Edges>(below(3)), 1 + below(4), {1000, below(2) * 5}, below(3) == 0, below(3)};
  model.capabilities.tests_both_ways = below(2) == 0;
  model.capabilities.tests_at_once = model.capabilities.tests_both_ways ? 1 + below(6) : below(2);
  return model;
}

enum class Limits : std::uint8_t { none, caps_and_budgets };

void check_answers(std::uint64_t seed, Limits limits) {
  const bool limited = limits == Limits::caps_and_budgets;
  std::mt19937_64 random(seed);
  const std::size_t nodes = 2 + random() % 60;
  const Links links = random_links(nodes, nodes * (1 + random() % 8) / 2, seed);
  ServiceModel model = any_service(random);
  if (limited) model.capabilities.max_pages = static_cast<std::uint32_t>(1 + random() % 3);
  const std::uint64_t budget = limited && random() % 2 == 0 ? random() % 150 : unlimited;
  ModelledService service(graph_of(links, Edges::directed), model, budget);
  const GraphPtr truth = graph_of(links, model.edges);
  const auto pairs = random_pairs(*truth, 15, seed);

  Network network(service);
  RouteOptions routing{Method::exact, random() % 3};
  BatchOptions batch;
  if (limited && !truth->directed && random() % 3 == 0 &&
      network.grow_core({1 + random() % 8, "0"}).inner > 0)
    routing = {static_cast<Method>(random() % 5)};
  else if (limited && random() % 2 == 0) {
    routing = {};
    batch.budget = random() % 200;
  }
  const AnswerSink check = [&](std::size_t index, const Answer& answer) {
    const auto verdict = is_true(*truth, pairs[index], answer, ids_of(answer, service));
    if (!verdict) RC_FAIL(verdict.message());
    RC_ASSERT(limited || answer.status == Status::no_path ||
              (answer.status == Status::found &&
               answer.length() - answer.lower_bound <= routing.max_error.value_or(0)));
  };
  RC_ASSERT(Router(network, routing).route_batch(pairs, check, batch).answered == pairs.size());
  RC_ASSERT(service.spend().requests <= budget);
}

RC_GTEST_PROP(Steps, DecideEveryPairIfNoListIsCapped, (std::uint64_t seed)) {
  for (int round = 0; round < 3; ++round) check_answers(seed + round, Limits::none);
}

RC_GTEST_PROP(Steps, GiveNoFalseAnswerUnderCapsAndBudgets, (std::uint64_t seed)) {
  for (int round = 0; round < 5; ++round) check_answers(seed + round, Limits::caps_and_budgets);
}

/// Returns the given links, plus two celebrities, "star" and "idol", who have the same thousand
/// followers.
GraphPtr with_celebrities(const Links& more) {
  Links links = more;
  for (int fan = 0; fan < 1000; ++fan) {
    for (const char* star : {"star", "idol"}) links.emplace_back("fan" + std::to_string(fan), star);
  }
  return graph_of(links, Edges::directed);
}

Answer route_on(const GraphPtr& graph, const ServiceModel& model, const Inquiry& pair) {
  ModelledService service(graph, model);
  Network network(service);
  return Router(network).route(pair);
}

TEST(Steps, CloseTheBoundAroundAListThatIsNeverRead) {
  const GraphPtr graph = with_celebrities({{"s", "a"}, {"s", "b"}, {"a", "c"}, {"b", "fan999"}});
  const Answer answer =
      route_on(graph, {Edges::directed, 10, with_counts_and_tests}, {"s", "star"});
  EXPECT_TRUE(answer.exact());
  EXPECT_EQ(answer.length(), 3);
  EXPECT_LE(answer.requests, 8);
}

TEST(Steps, ProveThatTwoCelebritiesAreMutualFromTheirShortLists) {
  const GraphPtr graph = with_celebrities({{"star", "idol"}, {"idol", "star"}});
  for (const StepCapabilities& tariff : {with_counts_and_tests, StepCapabilities{20}}) {
    const Answer answer = route_on(graph, {Edges::mutual, 10, tariff}, {"star", "idol"});
    EXPECT_TRUE(answer.exact());
    EXPECT_LE(answer.requests, 3);
  }
}

TEST(Steps, StopOnceAnEndIsKnownToHaveNoEdges) {
  const Answer answer = route_on(with_celebrities({{"s", "s"}}),
                                 {Edges::directed, 10, with_counts_and_tests}, {"s", "star"});
  EXPECT_EQ(answer.status, Status::no_path);
  EXPECT_LE(answer.requests, 2);
}

/// Passes everything on to a service, but hides its StepSource, so that routing must fetch whole
/// lists.
class WholeListsOnly final : public NodeOracle, public FactSource {
 public:
  explicit WholeListsOnly(NodeOracle& service) : service_(service), facts_(*service.facts()) {}

  std::vector<Resolved> resolve(const Lookup& lookup) override { return service_.resolve(lookup); }
  std::string id(Node node) override { return service_.id(node); }
  Stop fetch(const Demand& demand, const ListSink& sink) override {
    return service_.fetch(demand, sink);
  }
  OracleTraits traits() const override { return service_.traits(); }
  FactSource* facts() override { return this; }

  std::optional<Edges> paired() const override { return facts_.paired(); }
  Stop fetch_facts(const Demand& demand, const FactSink& sink) override {
    return facts_.fetch_facts(demand, sink);
  }
  void recall_states(const FactSink& sink) override { facts_.recall_states(sink); }
  void recall_lists(Node node, const FactSink& sink) override { facts_.recall_lists(node, sink); }
  void recall_all(const FactSink& sink) override { facts_.recall_all(sink); }

 private:
  NodeOracle& service_;
  FactSource& facts_;
};

Answer route_by_whole_lists(const GraphPtr& graph, const ServiceModel& model, const Inquiry& pair) {
  ModelledService service(graph, model);
  WholeListsOnly oracle(service);
  Network network(oracle);
  return Router(network).route(pair);
}

TEST(Steps, CostFarLessThanWholeListsOnANetworkOfFollows) {
  const auto links = std::make_shared<const Graph>(generate_follows(30'000, 1));
  const Graph truth = reread(*links, Edges::mutual);
  EXPECT_NEAR(
      2.0 * static_cast<double>(truth.edge_count()) / static_cast<double>(links->edge_count()), 0.3,
      0.12);
  std::uint64_t with_tests = 0;
  std::uint64_t without_tests = 0;
  std::uint64_t whole_lists = 0;
  for (const Inquiry& pair : random_pairs(truth, 12, 1, true)) {
    const Answer answer = route_on(links, {Edges::mutual, 100, with_counts_and_tests}, pair);
    EXPECT_TRUE(answer.exact());
    EXPECT_EQ(answer.length(), distance(truth, pair));
    with_tests += answer.requests;
    without_tests += route_on(links, {Edges::mutual, 100, {20}}, pair).requests;
    const Answer by_whole_lists =
        route_by_whole_lists(links, {Edges::mutual, 100, with_counts_and_tests}, pair);
    EXPECT_EQ(by_whole_lists.status, Status::found);
    EXPECT_GE(by_whole_lists.length(), answer.length());
    whole_lists += by_whole_lists.requests;
  }
  EXPECT_LT(with_tests, without_tests * 3 / 4);
  EXPECT_LT(with_tests, whole_lists * 3 / 5);
}

}  // namespace
}  // namespace wormpath::test
