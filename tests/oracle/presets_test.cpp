// Tests each preset against the mock's imitation of its service.
#include "formats/edge_list.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class EveryPreset : public ApiTest, public testing::WithParamInterface<std::string> {
 protected:
  /// The private accounts that this service reports as missing.
  std::vector<std::string> reported_missing;

  std::vector<Edges> edge_modes() const {
    if (GetParam() == "steam" || GetParam() == "mock") return {Edges::either};
    return {Edges::directed, Edges::mutual, Edges::either};
  }

  /// Routes by handle, and checks every answer against `truth`, which is numbered as the mock's
  /// graph.
  void check(const Graph& truth, std::size_t count,
             const std::function<void(const Answer&)>& check_more) {
    std::map<std::string, std::string> graph_ids;
    for (Node node = 0; node < truth.node_count(); ++node)
      graph_ids[server->id_of(node)] = truth.ids.text(node);
    const auto pairs = random_pairs(truth, count, 1);
    std::vector<Inquiry> typed;
    typed.reserve(count);
    for (const Inquiry& pair : pairs) {
      typed.push_back({server->name_of(*truth.ids.find(pair.source)),
                       server->name_of(*truth.ids.find(pair.target))});
    }
    const std::uint64_t before = served();
    const auto answers = route_all(typed, {Method::exact});
    ASSERT_EQ(answers.size(), count) << oracle->failure();
    for (std::size_t i = 0; i < count; ++i) {
      std::vector<std::string> ids = ids_of(answers[i], *oracle);
      for (std::string& id : ids) id = graph_ids.at(id);
      check_more(answers[i]);
      const std::string& missing = answers[i].source_missing ? pairs[i].source : pairs[i].target;
      if (answers[i].status == Status::not_found &&
          std::ranges::count(reported_missing, missing) > 0)
        continue;
      EXPECT_TRUE(is_true(truth, pairs[i], answers[i], ids));
    }
    EXPECT_EQ(oracle->spend().requests, served() - before);
  }

  void check_exact(const std::function<GraphPtr(Edges)>& read, std::size_t count) {
    serve(read(Edges::directed), {.dialect = GetParam(), .keep_log = true});
    options.max_pages = 1000;
    options.rates = {"1000000/1s"};
    for (const Edges edges : edge_modes()) {
      options.edges = edges;
      const GraphPtr truth = read(edges);
      const auto is_proven = [](const Answer& answer) {
        EXPECT_TRUE(answer.exact() || answer.status == Status::no_path);
      };
      check(*truth, count, is_proven);
      const std::uint64_t spent = served();
      check(*truth, count, is_proven);
      EXPECT_EQ(served(), spent) << "a second run makes no request";
    }
    std::set<std::string> pages;
    for (const mock::LogEntry& entry : server->log()) {
      // A name is looked up again after pages were asked for by it, and GitHub's pages are asked
      // for again with their ETags. Neither counts as refetching.
      const bool is_check =
          entry.status == 304 || (entry.path.find("/users/") != std::string::npos &&
                                  entry.path.find("/follow") == std::string::npos);
      EXPECT_TRUE(is_check || pages.insert(entry.target).second) << "refetched: " << entry.target;
    }
  }
};

TEST_P(EveryPreset, ExactEqualsBfsInEachEdgeMode) {
  Links links = random_links(300, 500, 1);
  // On GitHub, an account with no links at all looks like a private one.
  for (int node = 0; node < 300; node += 2)
    links.emplace_back(std::to_string(node), std::to_string(node + 1));
  check_exact([&](Edges edges) { return graph_of(links, edges); }, 40);
}

TEST_P(EveryPreset, ExactEqualsBfsOnWikiVote) {
  const auto file = shared_graph("wiki-Vote.txt.gz");
  if (!file) GTEST_SKIP() << "../shared/graphs is absent";
  check_exact([&](Edges edges) { return std::make_shared<const Graph>(read_graph(*file, edges)); },
              150);
}

TEST_P(EveryPreset, HiddenAndCappedListsNeverMakeAnAnswerFalse) {
  const Links links = random_links(200, 420, 2);
  // A wiki has no private pages. The mock would report hidden ones as missing.
  const auto hidden = GetParam() == "mediawiki"
                          ? std::vector<std::string>{}
                          : std::vector<std::string>{"1", "3", "8", "20", "55"};
  serve(graph_of(links, Edges::directed), {.dialect = GetParam(), .page_cap = 3, .hidden = hidden});
  if (GetParam() == "bluesky" || GetParam() == "gitea") reported_missing = hidden;
  options.max_pages = 2;
  options.rates = {"1000000/1s"};
  std::size_t unproven = 0;
  for (const Edges edges : edge_modes()) {
    options.edges = edges;
    check(*graph_of(links, edges), 60, [&](const Answer& answer) {
      unproven += static_cast<std::size_t>(answer.obstacle.has_value());
    });
  }
  EXPECT_GT(unproven, 0);
}

// The limits are written out here, so that a preset which loses one fails.
TEST_P(EveryPreset, KeepsToItsOwnLimits) {
  using namespace std::chrono_literals;
  const std::map<std::string, mock::Rate> tightest{
      {"bluesky", {3000, 5min}}, {"mastodon", {300, 5min}}, {"github", {60, 1h}},
      {"gitea", {10, 1s}},       {"steam", {200, 2min}},    {"mediawiki", {200, 1min}}};
  if (GetParam() == "mock") GTEST_SKIP() << "the mock's own preset has no limit";
  const mock::Rate rate = tightest.at(GetParam());
  const std::size_t size = rate.requests / (GetParam() == "steam" ? 1 : 2) + 10;
  serve(social_graph(2 * size),
        {.dialect = GetParam(), .rates = {rate}, .limit_headers = mock::LimitHeaders::none});
  options.edges = Edges::either;
  if (GetParam() == "mediawiki") options.page_size = 10;
  route_all({}, {Method::exact}, {size, server->name_of(0)});
  EXPECT_GT(served(), rate.requests);
  EXPECT_EQ(server->stats().rate_limited, 0);
  EXPECT_GE(clock.elapsed(), rate.period);
}

TEST_P(EveryPreset, KnowsAnUnknownName) {
  serve(graph_of("1-2 2-1 2-3 3-2", Edges::directed), {.dialect = GetParam()});
  EXPECT_EQ(route({server->name_of(0), server->name_of(2)}).length(), 2);
  EXPECT_THAT(path, ElementsAre(server->name_of(0), server->name_of(1), server->name_of(2)));
  if (GetParam() == "steam") return;  // Steam answers for an unknown id as for a private one.
  EXPECT_TRUE(route({server->name_of(0), "nobody.example"}).target_missing);
  oracle->finish();
  const std::uint64_t spent = served();
  EXPECT_TRUE(route({"nobody.example", server->name_of(0)}).source_missing);
  EXPECT_EQ(served(), spent);
}

INSTANTIATE_TEST_SUITE_P(Presets, EveryPreset,
                         testing::Values("mock", "bluesky", "mastodon", "github", "gitea", "steam",
                                         "mediawiki"),
                         [](const auto& each) { return each.param; });

using Services = ApiTest;

TEST_F(Services, BothHandlesAreLookedUpInOneRequest) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "bluesky"});
  EXPECT_EQ(route({"@ANN.example", "https://bsky.app/profile/bo.example"}).requests, 3);
  EXPECT_THAT(path, ElementsAre("ann.example", "bo.example"));
  EXPECT_EQ(served(), 3);
}

TEST_F(Services, AHandleThatABatchRepeatsIsLookedUpOnce) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "bluesky"});
  const std::vector<std::string> names(4, "ann.example");
  for (const Resolved& resolved : reopen().resolve({names})) EXPECT_TRUE(resolved.node);
  EXPECT_EQ(served(), 1);
}

TEST_F(Services, SomeoneWhoFollowsNobodyNeedsNoFollowerList) {
  serve(graph_of("bo-ann", Edges::directed), {.dialect = "bluesky"});
  EXPECT_EQ(fetch("ann.example").state, ListState::complete);
  EXPECT_EQ(served(), 1);
}

TEST_F(Services, AListWithACountOfZeroIsFetchedFirst) {
  serve(graph_of("ann-bo", Edges::directed), {.dialect = "mastodon"});
  EXPECT_EQ(fetch("ann").state, ListState::complete);
  EXPECT_EQ(served(), 2) << "the lookup, and the empty list of followers";
}

TEST_F(Services, TwoCelebritiesWhoFollowEachOtherAreMutual) {
  Links links = star_links(5);
  for (std::size_t fan = 1; fan <= 5; ++fan) links.emplace_back(std::to_string(fan), "star");
  std::erase_if(links, [](const auto& link) { return link.first == "hub"; });
  links.insert(links.begin(), {{"1", "1"}, {"2", "2"}});
  links.insert(links.end(), {{"hub", "star"}, {"star", "hub"}});
  serve(graph_of(links, Edges::directed), {.dialect = "bluesky", .page_cap = 2});
  options.max_pages = 1;
  EXPECT_TRUE(route({"hub.example", "star.example"}).exact());
  EXPECT_EQ(path.size(), 2);
}

TEST_F(Services, ARemoteMastodonAccountIsPartial) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "mastodon", .remote = {"bo"}});
  EXPECT_EQ(fetch("@bo@remote.example").state, ListState::partial);
}

TEST_F(Services, ARenamedAccountKeepsItsPlace) {
  for (const char* dialect : {"github", "gitea"}) {
    serve(graph_of("ann-bo bo-cy cy-di", Edges::directed), {.dialect = dialect});
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    route({"ann", "bo"});
    server->rename(1, "robert");
    EXPECT_EQ(route({"ann", "di"}).length(), 3) << dialect;
    EXPECT_EQ(route({"robert", "di"}).length(), 2) << dialect;
  }
}

TEST_F(Services, ARedLinkIsNoPartOfAPath) {
  serve(graph_of("a-red b-red a-c c-d d-b", Edges::directed),
        {.dialect = "mediawiki", .gone = {"red"}});
  options.edges = Edges::either;
  EXPECT_TRUE(route({"a", "b"}).exact());
  EXPECT_THAT(path, ElementsAre("A", "C", "D", "B"));
}

TEST_F(Services, APrivateSteamListIsHiddenOnceTheKeyHasProvenGood) {
  serve(graph_of("1-2 2-3"), {.dialect = "steam", .hidden = {"1"}});
  const std::vector<Inquiry> pair{{server->id_of(0), server->id_of(2)}};
  EXPECT_TRUE(route_all(pair, {Method::exact}).at(0).exact());
  EXPECT_EQ(batch_stop, Stop::none);
  EXPECT_EQ(stored(StoredState::hidden), 1);
}

TEST_F(Services, ABadSteamKeyIsRefusedAndHidesNobody) {
  serve(graph_of("1-2 2-3 3-4 4-5"), {.dialect = "steam"});
  const std::string good_key = *options.token;
  // The first round has an empty store, and the second a store that holds a good list.
  for (const Node source : {0, 2}) {
    options.token = "bad-key";
    route_all({{server->id_of(source), server->id_of(4)}}, {Method::exact});
    EXPECT_EQ(batch_stop, Stop::refused);
    EXPECT_THAT(oracle->failure(), HasSubstr("Check the token in STEAM_API_KEY"));
    EXPECT_EQ(stored(StoredState::hidden), 0);
    options.token = good_key;
    EXPECT_TRUE(route({server->id_of(0), server->id_of(1)}).exact());
  }
}

TEST_F(Services, AnApiWithOnlyOutListsIsSearchedForwards) {
  serve(graph_of("a-b b-c c-d d-a d-e", Edges::directed), {.dialect = "github"});
  options.api =
      dir.write("out.toml", "[out]\nurl = '/users/{id}/following'\n[node]\nid = '/login'");
  EXPECT_TRUE(route({"b", "a"}).exact());
  EXPECT_THAT(path, ElementsAre("b", "c", "d", "a"));
  EXPECT_EQ(route({"e", "a"}).status, Status::no_path);
  options.store = dir.path("another");
  EXPECT_EQ(route({"a", "nobody"}).requests, 1);
  options.edges = Edges::mutual;
  EXPECT_THAT(error_from([&] { reopen(); }), HasSubstr("has only out-lists"));
}

}  // namespace
}  // namespace wormpath::test
