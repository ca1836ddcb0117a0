// Forecasts and the dropping of a core, through Session.
#include <regex>

#include "support/program.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

class Forecasts : public ProgramTest {
 protected:
  SessionOptions noting(decltype(SessionOptions::source) source) {
    return {.source = std::move(source),
            .on_notice = [this](const std::string& text) { notices.push_back(text); }};
  }
  SessionOptions on_mock() {
    return noting(ApiOptions{.api = dialect,
                             .base_url = server->url(),
                             .store = dir.path("store.sqlite"),
                             .rates = {"100000/1s"},
                             .token = "",
                             .contact = "tests@example.org"});
  }
  /// Returns the requests that the notices with this beginning forecast, in order.
  std::vector<double> figures(const std::string& beginning) const {
    std::vector<double> all;
    const std::regex figure(R"(roughly ([\d,]+) requests)");
    for (const std::string& notice : notices) {
      std::smatch found;
      if (!notice.starts_with(beginning) || !std::regex_search(notice, found, figure)) continue;
      std::string digits = found[1];
      std::erase(digits, ',');
      all.push_back(std::stod(digits));
    }
    return all;
  }
  static testing::Matcher<double> near_cost(const Summary& summary) {
    const auto real = static_cast<double>(summary.spend.requests);
    return testing::AllOf(testing::Gt(real / 2), testing::Lt(real * 2));
  }
  static testing::Matcher<std::vector<std::string>> has_notice(const std::string& part) {
    return testing::Contains(testing::HasSubstr(part));
  }

  std::vector<std::string> notices;
};

TEST_F(Forecasts, OfAGroupAllowForItsSharedEnds) {
  const GraphPtr graph = graph_of(random_links(10000, 25000, 1));
  Session session(noting(GraphSource{.graph = write_graph(*graph)}));
  std::vector<std::string> names;
  for (const Inquiry& pair : random_pairs(*graph, 80, 1, true)) names.push_back(pair.source);
  const Summary summary = session.among(names).summary;
  ASSERT_FALSE(figures("Projected").empty()) << summary.spend.requests;
  EXPECT_THAT(figures("Projected").front(), near_cost(summary));
}

TEST_F(Forecasts, OfAResumedBatchLeaveOutThePairsThatWereCached) {
  const GraphPtr graph = social_graph(20000);
  Session session(noting(GraphSource{.graph = write_graph(*graph)}));
  const std::vector<Inquiry> pairs = random_pairs(*graph, 800, 1, true);
  session.batch(std::span(pairs).first(200));
  notices.clear();
  const Summary summary = session.batch(pairs).summary;
  EXPECT_THAT(figures("Projected"), testing::ElementsAre(near_cost(summary)));
}

TEST_F(Forecasts, AreRevisedWhenLaterPairsCostMuchMore) {
  Links links;
  std::vector<Inquiry> pairs;
  for (int chain = 0; chain < 1000; ++chain) {
    const auto id = [&](int place) { return std::to_string(100 * chain + place); };
    const int length = chain < 50 ? 3 : 15;
    for (int place = 0; place < length; ++place) links.emplace_back(id(place), id(place + 1));
    pairs.push_back({id(0), id(length)});
  }
  Session session(noting(GraphSource{.graph = write_graph(*graph_of(links))}));
  const Summary summary = session.batch(pairs).summary;
  const std::vector<double> said = figures("Projected");
  ASSERT_THAT(said.size(), testing::AllOf(testing::Gt(1), testing::Lt(7)));
  EXPECT_THAT(said.front(), testing::Not(near_cost(summary)));
  EXPECT_THAT(said.back(), near_cost(summary));
  EXPECT_THAT(notices, has_notice("replaces the earlier forecast"));
}

TEST_F(Forecasts, OfALayerDoNotTakeTheHubsListForAUsualOne) {
  Session session(noting(
      GraphSource{.graph = write_graph(*graph_of(star_links(400))), .options = {.page_size = 10}}));
  session.around("hub");
  EXPECT_THAT(figures("Next"), testing::ElementsAre(400));
}

TEST_F(Forecasts, OfALayerComeFromASampleThatIsSpreadOverIt) {
  Links links = star_links(200);
  for (int leaf = 101; leaf <= 200; ++leaf) {
    for (int other = 0; other < 90; ++other)
      links.emplace_back(std::to_string(leaf), "x" + std::to_string(other));
  }
  Session session(
      noting(GraphSource{.graph = write_graph(*graph_of(links)), .options = {.page_size = 10}}));
  const Summary summary = session.around("hub").summary;
  EXPECT_THAT(figures("Next"), testing::ElementsAre(near_cost(summary)));
}

TEST_F(Forecasts, AllowForTheQuotaThatTheServerAnnounces) {
  using namespace std::chrono_literals;
  serve(graph_of(star_links(200)),
        {.rates = {{60, 1h}}, .limit_headers = mock::LimitHeaders::ietf_08});
  Session(on_mock()).around("hub", {.limits = {.budget = 40}});
  EXPECT_THAT(notices, has_notice("roughly 200 requests and at least 3.0 h"));
}

TEST_F(Forecasts, OfACoreComeBeforeItsFirstRequestAndSayWhetherItPays) {
  serve(graph_of(star_links(5), Edges::directed), {.dialect = "bluesky"});
  Session(on_mock()).grow_core({.limits = {.budget = 0}, .core = {"100", "hub.example"}});
  EXPECT_THAT(notices,
              testing::AllOf(has_notice("between 200 and"), has_notice("unlikely to pay")));

  notices.clear();
  Session session(
      noting(GraphSource{.graph = write_graph(*social_graph(5000)), .options = {.page_size = 10}}));
  const Summary summary = session.grow_core({.core = {"300", "7"}}).summary;
  EXPECT_THAT(notices, has_notice("at least 300 requests"));
  ASSERT_FALSE(figures("Going by").empty());
  EXPECT_THAT(figures("Going by").front(), near_cost(summary));
}

using DroppingACore = Forecasts;

TEST_F(DroppingACore, KeepsItsListsAndTakesItsIndex) {
  serve(social_graph(300));
  Session session(on_mock());
  session.grow_core({.core = {"20", "7"}, .build_index = true});
  session.path({"100", "200"}, {.method = Method::m});
  const std::uint64_t entries = store_status(dir.path("store.sqlite")).store.entries;

  EXPECT_EQ(session.drop_core().inner, 20);
  EXPECT_EQ(session.drop_core().inner, 0);
  const StoreFileStatus status = store_status(dir.path("store.sqlite"));
  EXPECT_TRUE(status.cores.empty());
  EXPECT_EQ(status.index_bytes, 0);
  EXPECT_EQ(status.store.entries, entries);
  EXPECT_THROW(session.path({"100", "200"}, {.method = Method::m}), Error);
  EXPECT_EQ(session.grow_core({.core = {"20", "7"}}).summary.spend.requests, 0);
}

TEST_F(DroppingACore, MakesTheDefaultMethodExactAgainInAnOpenSession) {
  const GraphPtr graph = social_graph(2000);
  Session session(noting(GraphSource{.graph = write_graph(*graph)}));
  session.grow_core({.core = {"40", "7"}});
  session.path({"100", "200"});
  session.drop_core();
  for (const InquiryResult& each : session.batch(random_pairs(*graph, 30, 1, true)).answers)
    EXPECT_TRUE(each.answer.exact());
}

TEST_F(DroppingACore, WorksBesideAnotherSessionOnTheSameStore) {
  serve(social_graph(300));
  Session dropping(on_mock());
  Session growing(on_mock());
  EXPECT_EQ(dropping.drop_core().inner, 0);
  growing.grow_core({.core = {"20", "7"}});
  EXPECT_EQ(dropping.drop_core().inner, 20);
  EXPECT_EQ(growing.path({"100", "200"}, {.method = Method::e}).answered->answer.status,
            Status::found);
  growing.grow_core({.core = {"20"}});
  EXPECT_EQ(store_status(dir.path("store.sqlite")).cores.size(), 1);
}

TEST_F(DroppingACore, IsACommand) {
  serve(social_graph(300));
  run(Words{"core", "--core-size", "20", "--seed", "7"} + api());
  EXPECT_EQ(run(Words{"core", "--drop", "--core-size", "5"} + api()).exit, 2);
  EXPECT_THAT(run(Words{"core", "--drop"} + api()).out, testing::HasSubstr("core of 20 nodes"));
  EXPECT_EQ(run(Words{"core", "--drop", "--format=jsonl"} + api()).lines().at(0)["dropped"], 0);
}

}  // namespace
}  // namespace wormpath::test
