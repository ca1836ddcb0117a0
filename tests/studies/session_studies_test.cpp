// Session::separation and Session::brokers, against the mock and a real store.
#include <algorithm>
#include <array>

#include "graph/follow_graph.hpp"
#include "support/program.hpp"
#include "support/study_truth.hpp"
#include "wormpath/session.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

class Studies : public ProgramTest {
 protected:
  /// Serves a small network of follows, and sets `mutual` to its edges.
  void serve_follows(const mock::Options& options = {.dialect = "bluesky"}) {
    const auto follows = std::make_shared<const Graph>(generate_follows(1500, 1));
    mutual = std::make_shared<const Graph>(reread(*follows, Edges::mutual));
    serve(follows, options);
  }

  ApiOptions on_mock(const std::string& store = "store.sqlite") const {
    return {.api = dialect,
            .base_url = server->url(),
            .store = dir.path(store),
            .rates = {"100000/1s"},
            .token = "",
            .contact = "tests@example.org"};
  }
  SessionOptions noting(const ApiOptions& api) {
    const auto note = [this](const std::string& text) { notices.push_back(text); };
    return {.source = api, .on_notice = note, .on_warning = note};
  }
  SeparationResult separation(const StudyCall& study) { return separation(study, on_mock()); }
  SeparationResult separation(const StudyCall& study, const ApiOptions& api) {
    return Session(noting(api)).separation({study});
  }
  StudyGroup named(std::span<const Node> nodes) const {
    StudyGroup group;
    for (const Node node : nodes) group.names.push_back(server->name_of(node));
    return group;
  }
  /// Returns random people who have a mutual follow.
  std::vector<Node> some_people(std::size_t count, std::uint64_t seed = 1) const {
    std::vector<Node> nodes = all_nodes(*mutual);
    std::erase_if(nodes, [&](Node node) { return mutual->neighbors(node).empty(); });
    return random_nodes(nodes, count, seed);
  }
  static std::vector<std::string> sample_of(const StudyResult& result) {
    std::vector<std::string> pairs;
    pairs.reserve(result.pairs.size());
    for (const StudiedPair& pair : result.pairs)
      pairs.push_back(result.people.at(pair.source).id + " " + result.people.at(pair.target).id);
    return pairs;
  }
  static std::string printed(SeparationResult result) {
    result.summary.spend = {};
    return format_separation(result, Format::jsonl);
  }

  /// Expects that the study spends nothing and gives the same figures when it is run again.
  void expect_repeatable(const StudyCall& study, const SeparationResult& first) {
    const std::uint64_t served = server->stats().requests;
    EXPECT_EQ(first.summary.spend.requests, served);
    EXPECT_EQ(printed(separation(study)), printed(first));
    ApiOptions offline = on_mock();
    offline.offline = true;
    EXPECT_EQ(printed(separation(study, offline)), printed(first));
    EXPECT_EQ(server->stats().requests, served);
  }

  GraphPtr mutual;
  std::vector<std::string> notices;
};

TEST_F(Studies, OfEveryPairEqualBreadthFirstSearch) {
  serve_follows();
  const std::vector<Node> from = some_people(7);
  std::vector<Node> to = some_people(6, 2);
  to.push_back(from.front());
  const StudyCall study{.groups = {named(from), named(to)}, .precision = 0};
  const SeparationResult distances = separation(study);
  const SeparationFigures& figures = distances.figures.at(0);
  const TrueSeparation truth = true_separation(*mutual, from, to);
  EXPECT_TRUE(figures.census);
  EXPECT_EQ(figures.pairs, 7U * 7 - 1);
  EXPECT_NEAR(figures.mean_hops.value().value, truth.mean_hops, 1e-9);
  EXPECT_EQ(figures.mean_hops.value().low, figures.mean_hops.value().high);
  const double within = (true_separation(*mutual, from, from).mean_hops +
                         true_separation(*mutual, to, to).mean_hops) /
                        2;
  EXPECT_NEAR(distances.contrast.value().difference.value().high, truth.mean_hops - within, 1e-9);

  const BrokersResult ranking = Session({on_mock()}).brokers({.study = study, .top = 1000});
  const std::vector<double> shares = true_broker_shares(*mutual, from, to);
  std::map<std::string, double> expected;
  for (const Node node : all_nodes(*mutual)) {
    if (shares[node] > 0) expected[server->id_of(node)] = shares[node];
  }
  EXPECT_TRUE(ranking.census);
  ASSERT_EQ(ranking.brokers.size(), expected.size());
  for (const Broker& broker : ranking.brokers)
    EXPECT_NEAR(broker.share.low, expected.at(ranking.people.at(broker.node).id), 1e-9);
  EXPECT_THAT(ranking.paths, testing::Contains(testing::Contains(ranking.brokers[0].node)));
}

TEST_F(Studies, OfDrawnAccountsAreRepeatedForNothing) {
  serve_follows();
  const StudyCall study{.precision = 0.25, .min_follows = 10, .min_followers = 10};
  const SeparationResult first = separation(study);
  EXPECT_EQ(first.summary.ending.outcome, Outcome::done);
  EXPECT_EQ(first.design.end, StudyEnd::precision);
  EXPECT_LE(first.design.precision_reached.value(), 0.25);
  EXPECT_GT(first.design.groups.at(0).too_small, 0U);
  EXPECT_THAT(describe_methods(first), HasSubstr(first.design.drawn_from));
  expect_repeatable(study, first);
}

TEST_F(Studies, WithHiddenListsAreRepeatedForNothing) {
  mutual = graph_of(random_links(400, 900, 1));
  serve(mutual, {.hidden = ids_of(*mutual, random_nodes(all_nodes(*mutual), 60, 5))});
  const std::vector<Node> people = some_people(40);
  const StudyCall study{.groups = {named(people)}, .precision = 0.01};
  const SeparationResult first = separation(study);
  EXPECT_LT(first.figures.at(0).proven, first.figures.at(0).pairs);
  EXPECT_EQ(first.summary.ending.outcome, Outcome::unfinished);
  EXPECT_THAT(first.summary.ending.message, HasSubstr("hidden"));
  Coverage coverage;
  coverage.add(first.figures[0].mean_hops, true_separation(*mutual, people, people).mean_hops);
  EXPECT_EQ(coverage.held, 1U);
  expect_repeatable(study, first);
}

/// Runs `brokers` on a service where some accounts are private or gone.
class BrokersAmongObstacles : public Studies, public testing::WithParamInterface<mock::Options> {};

TEST_P(BrokersAmongObstacles, AreRepeatedForNothing) {
  serve(graph_of(random_links(100, 300, 1), Edges::directed), GetParam());
  const BrokersCall call{{.groups = {named(std::array<Node, 5>{3, 5, 9, 40, 50}),
                                     named(std::array<Node, 4>{21, 33, 44, 57})}}};
  const auto run = [&](const ApiOptions& api) {
    BrokersResult result = Session({api}).brokers(call);
    result.summary.spend = {};
    return format_brokers(result, Format::jsonl);
  };
  ApiOptions api = on_mock();
  const std::string first = run(api);
  const std::uint64_t served = server->stats().requests;
  api.offline = true;
  EXPECT_EQ(run(api), first);
  api.offline = false;
  EXPECT_EQ(run(api), first);
  EXPECT_EQ(server->stats().requests, served);
}

INSTANTIATE_TEST_SUITE_P(
    Presets, BrokersAmongObstacles,
    testing::Values(mock::Options{.dialect = "github", .hidden = {"5", "11", "21"}},
                    mock::Options{.dialect = "mediawiki", .hidden = {"5", "21"}, .gone = {"7"}}),
    [](const auto& test) { return test.param.dialect; });

TEST_F(Studies, OfDrawnAccountsClaimAndAdviseOnlyWhatHolds) {
  serve(graph_of("a-b b-c c-d d-e"));
  const SeparationResult few = separation({.pairs = 1});
  EXPECT_THAT(few.summary.ending.message, HasSubstr("raise --pairs"));
  const SeparationResult result = separation({.precision = 0.2}, on_mock("other.sqlite"));
  EXPECT_THAT(describe_methods(result), testing::Not(HasSubstr("finite population")));
  EXPECT_THAT(notices, testing::Each(testing::Not(HasSubstr("another 0 requests"))));
}

TEST_F(Studies, ExtendTheirSampleWithALargerBudgetAndWasteNothing) {
  serve_follows();
  StudyCall study{.pairs = 48, .min_follows = 5};
  const SeparationResult whole = separation(study, on_mock("other.sqlite"));
  const std::vector<std::string> all = sample_of(whole);
  study.limits.budget = whole.summary.spend.requests / 4;
  std::uint64_t spent = 0;
  for (int run = 0; run < 10; ++run) {
    const SeparationResult part = separation(study);
    spent += part.summary.spend.requests;
    const std::vector<std::string> sample = sample_of(part);
    EXPECT_TRUE(std::equal(sample.begin(), sample.end(), all.begin()));
    if (part.design.end != StudyEnd::stopped) break;
    EXPECT_EQ(part.summary.spend.requests, study.limits.budget);
  }
  EXPECT_EQ(printed(separation(study)), printed(whole));
  EXPECT_LE(spent, whole.summary.spend.requests * 11 / 10);
}

TEST_F(Studies, KeepThePairThatTheBudgetCutsOffAndNoLaterOne) {
  serve_follows();
  StudyCall study{.limits = {100}, .groups = {named(some_people(20))}};
  const SeparationResult result = separation(study);
  ASSERT_LT(result.pairs.size(), 190U);
  EXPECT_FALSE(result.pairs.back().proven);
  EXPECT_EQ(result.figures.at(0).proven, result.pairs.size() - 1);
  EXPECT_EQ(result.summary.ending.outcome, Outcome::done);
  EXPECT_EQ(result.design.costs.at(0).precision, 0.1);
  EXPECT_GT(result.design.costs.at(0).more_requests, 0U);
  EXPECT_THAT(notices, testing::Contains(HasSubstr("with a larger --budget")));
  study.precision = 0;
  study.limits.budget = 0;
  EXPECT_EQ(separation(study).summary.ending.outcome, Outcome::unfinished);
}

TEST_F(Studies, SpreadASmallBudgetOverAllGroups) {
  serve_follows();
  StudyCall study{.limits = {120}, .pairing = GroupPairing::each_with_each};
  for (const std::uint64_t seed : {1U, 2U, 3U})
    study.groups.push_back(named(some_people(30, seed)));
  const SeparationResult result = separation(study);
  ASSERT_EQ(result.figures.size(), 6U);
  EXPECT_EQ(result.design.end, StudyEnd::stopped);
  for (const SeparationFigures& figures : result.figures) EXPECT_GE(figures.pairs, 2U);
}

TEST_F(Studies, ReportOneCountOfPairsThatOnlyGrows) {
  std::vector<std::uint64_t> done;
  std::optional<Estimate> estimate;
  Session session({.source = GraphSource{write_graph(*social_graph(500))},
                   .on_activity = [&](const Activity& activity) {
                     if (activity.stage == "pairs") done.push_back(activity.done);
                     estimate = activity.estimate;
                   }});
  const SeparationResult result = session.separation({{.precision = 0.2}});
  EXPECT_TRUE(std::ranges::is_sorted(done));
  EXPECT_EQ(done.back(), result.pairs.size());
  EXPECT_EQ(estimate.value().value, result.figures.at(0).mean_hops.value().value);
}

TEST_F(Studies, CountAPersonOnceInAnyOrderOfRows) {
  serve_follows();
  const std::vector<Node> people = some_people(4);
  StudyGroup group = named(people);
  const std::string first = group.names[0];
  group.names.insert(group.names.end(), {"@" + first, "https://bsky.app/profile/" + first,
                                         server->id_of(people[0]), "nobody.example"});
  const SeparationResult result = separation({.groups = {group}});
  const GroupTally& tally = result.design.groups.at(0);
  EXPECT_EQ(std::tuple(tally.members, tally.repeated, tally.not_found), std::tuple(4U, 3U, 1U));
  EXPECT_EQ(result.figures.at(0).pairs, 6U);
  EXPECT_THAT(notices, testing::Contains(HasSubstr("nobody.example")));
  std::ranges::reverse(group.names);
  EXPECT_EQ(sample_of(separation({.groups = {group}}, on_mock("other.sqlite"))), sample_of(result));
}

TEST_F(Studies, LookUpOnlyAsManyNamesOfALargeGroupAsTheyNeed) {
  serve_follows();
  const SeparationResult result = separation({.groups = {named(all_nodes(*mutual))}, .pairs = 16});
  EXPECT_GE(result.design.groups.at(0).unchecked, 1400U);
  EXPECT_FALSE(result.figures.at(0).population);
}

TEST_F(Studies, LeaveAvoidedPeopleOutOfPairsAndPaths) {
  Session session({GraphSource{write_graph(*graph_of("a-hub b-hub c-hub a-b b-c"))}});
  const BrokersResult result = session.brokers({{.avoid = {{"hub"}}}});
  EXPECT_EQ(result.sampled, 3U);
  ASSERT_EQ(result.brokers.size(), 1U);
  EXPECT_EQ(result.people.at(result.brokers[0].node).id, "b");
  EXPECT_NEAR(result.brokers[0].share.value, 1.0 / 3, 1e-9);
}

TEST_F(Studies, ForecastThePairsThatMorePrecisionTakes) {
  Session session({GraphSource{write_graph(*social_graph(3000))}});
  const SeparationResult rough = session.separation({{.precision = 0.1}});
  const PrecisionCost cost = rough.design.costs.at(0);
  EXPECT_EQ(cost.precision, 0.05);
  const SeparationResult finer = session.separation({{.precision = cost.precision}});
  const auto more = static_cast<double>(finer.pairs.size() - rough.pairs.size());
  EXPECT_THAT(static_cast<double>(cost.more_pairs) / more,
              testing::AllOf(testing::Gt(0.6), testing::Lt(1.6)));
}

TEST_F(Studies, SayWhatIsWrongBeforeTheySpend) {
  serve_follows();
  const auto error_of = [&](const StudyCall& study) -> std::string {
    try {
      separation(study);
    } catch (const Error& error) {
      return error.what();
    }
    return "no error";
  };
  EXPECT_THAT(error_of({.precision = -1}), HasSubstr("--precision"));
  EXPECT_THAT(error_of({.precision = 0}), HasSubstr("needs a group"));
  EXPECT_THAT(error_of({.pairs = 0}), HasSubstr("--pairs"));
  EXPECT_THAT(error_of({.groups = {{}, {}, {}}}), HasSubstr("--group-by"));
  EXPECT_EQ(server->stats().requests, 0U);
  EXPECT_THAT(error_of({.groups = {{"ours", {server->name_of(1), "nobody.example"}}}}),
              HasSubstr("\"ours\" has 1 person to study, 1 not found"));
}

}  // namespace
}  // namespace wormpath::test
