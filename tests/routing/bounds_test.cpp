// No answer is ever false, whatever lists are withheld and wherever the budget ends.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "oracle/graph/graph_oracle.hpp"
#include "support/graphs.hpp"
#include "text/hash.hpp"

namespace wormpath::test {
namespace {

/// Hides some lists, fails on others, and reports some nodes as gone.
class UnreliableOracle final : public GraphOracle {
 public:
  UnreliableOracle(const GraphPtr& graph, const GraphOptions& options, std::uint64_t seed,
                   unsigned percent)
      : GraphOracle(graph, options), seed_(seed), percent_(percent) {}

  Stop fetch(const Demand& demand, const ListSink& sink) override {
    return GraphOracle::fetch(demand, [&](List list) {
      const std::uint64_t draw = mix(seed_ + 2 * std::uint64_t{list.query.node} +
                                     static_cast<unsigned>(list.query.direction));
      if (list.state == ListState::complete && id(list.query.node) != "0" &&
          draw % 100 < percent_) {
        list.neighbors = {};
        list.state =
            std::array{ListState::hidden, ListState::failed, ListState::gone}[draw / 100 % 3];
        if (list.state == ListState::gone) denied_.insert(id(list.query.node));
      }
      sink(list);
    });
  }

  bool has_denied(const std::string& name) const { return denied_.contains(name); }

 private:
  std::set<std::string> denied_;
  std::uint64_t seed_;
  unsigned percent_;
};

template <class Number>
Number between(Number low, Number high) {
  return *rc::gen::resize(100, rc::gen::inRange<Number>(low, high + 1));
}

RouteOptions any_routing(bool directed) {
  RouteOptions routing{static_cast<Method>(between(0, directed ? 1 : 4))};
  if (between(0, 2) == 0) routing.max_error = between(0U, 2U);
  return routing;
}

void check_batch(const GraphPtr& graph, GraphOracle& oracle, const RouteOptions& routing,
                 const BatchOptions& batch, std::uint64_t seed,
                 const std::function<void(const Answer&)>& check_more) {
  Network network(oracle);
  const bool needs_core = routing.method != Method::automatic && routing.method != Method::exact;
  if (!graph->directed && (needs_core || between(0, 1) == 0))
    network.grow_core({between<std::size_t>(1, 12), "0"});
  RC_PRE(!needs_core || network.core_size() > 0U);
  const auto* unreliable = dynamic_cast<UnreliableOracle*>(&oracle);
  auto pairs = random_pairs(*graph, 25, seed);
  pairs[3].target = "nobody";
  const BatchReport report =
      Router(network, routing)
          .route_batch(
              pairs,
              [&](std::size_t index, const Answer& answer) {
                const Inquiry& pair = pairs[index];
                if (answer.status == Status::not_found && unreliable != nullptr &&
                    unreliable->has_denied(answer.source_missing ? pair.source : pair.target))
                  return;
                const auto verdict = is_true(*graph, pairs[index], answer, ids_of(answer, oracle));
                if (!verdict) RC_FAIL(verdict.message());
                check_more(answer);
              },
              batch);
  RC_ASSERT(report.answered == pairs.size());
}

GraphPtr any_graph(std::uint64_t seed) {
  const auto nodes = between<std::size_t>(2, 70);
  return graph_of(random_links(nodes, nodes * between<std::size_t>(1, 6) / 2, seed),
                  static_cast<Edges>(between(0, 2)));
}

RC_GTEST_PROP(Bounds, WithEveryListToBeHadAllIsDecidedAndPromisesAreKept, (std::uint64_t seed)) {
  const GraphPtr graph = any_graph(seed);
  GraphOracle oracle(graph, {.page_size = 3});
  const RouteOptions routing = any_routing(graph->directed);
  check_batch(graph, oracle, routing, {}, seed, [&](const Answer& answer) {
    RC_ASSERT(answer.status != Status::undecided);
    if (routing.max_error || routing.method == Method::exact) {
      RC_ASSERT(answer.status != Status::found ||
                answer.length() - answer.lower_bound <= routing.max_error.value_or(0));
    }
  });
}

RC_GTEST_PROP(Bounds, HoldWithHiddenCappedAndFailingListsAndABudgetThatEndsMidway,
              (std::uint64_t seed)) {
  for (int round = 0; round < 5; ++round) {
    const GraphPtr graph = any_graph(++seed);
    const GraphOptions options{
        .page_size = 2, .max_pages = between(1U, 6U), .budget = between<std::uint64_t>(6, 150)};
    UnreliableOracle oracle(graph, options, seed, between(0U, 30U));
    BatchOptions batch{.audit = between<std::size_t>(0, 3)};
    if (between(0, 1) == 0) batch.budget = between<std::uint64_t>(0, 100);
    check_batch(graph, oracle, any_routing(graph->directed), batch, seed, [](const Answer&) {});
    RC_ASSERT(oracle.spend().requests <= options.budget);
  }
}

TEST(Bounds, AreTheDistancesToTheNearestOpenNodesPlusOne) {
  // Only the lists of s, a and t are fetched, so the nearest open node is 2 hops from s and 1 hop
  // from t.
  GraphOracle oracle(graph_of("s-a a-b b-c c-d d-e e-f f-t t-g"), {.budget = 3});
  Network network(oracle);
  Router router(network, {Method::exact});
  router.route({"t", "g"});
  const Answer answer = router.route({"s", "t"});
  EXPECT_EQ(answer.status, Status::undecided);
  EXPECT_EQ(answer.stop, Stop::budget);
  EXPECT_EQ(answer.lower_bound, 4);
}

TEST(Bounds, OfEHoldWhenACoreMembersListIsCapped) {
  const GraphPtr graph = graph_of("H-a H-b H-c H-s a-t t-o s-o a-b");
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    GraphOracle oracle(graph, {.page_size = 3, .max_pages = 1});
    Network network(oracle, {.random_seed = seed});
    network.grow_core({3, "t"});
    const Answer answer = Router(network, {Method::e}).route({"s", "t"});
    EXPECT_TRUE(is_true(*graph, {"s", "t"}, answer, ids_of(answer, oracle)));
  }
}

TEST(Bounds, ACappedListIsNotCrawledAround) {
  Links links = star_links(500);
  links.insert(links.end(),
               {{"s", "hub"}, {"s", "a"}, {"a", "b"}, {"b", "c"}, {"c", "d"}, {"d", "1"}});
  GraphOracle oracle(graph_of(links), {.page_size = 2, .max_pages = 1});
  Network network(oracle);
  const Answer answer = Router(network, {Method::exact}).route({"hub", "c"});
  EXPECT_EQ(answer.status, Status::found);
  EXPECT_LT(oracle.spend().requests, 10);
}

}  // namespace
}  // namespace wormpath::test
