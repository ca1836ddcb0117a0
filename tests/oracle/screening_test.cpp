// Screening accounts by their counts, on each preset, and fetching a service's lists of people.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using Screened = Screening::Verdict;

class Screens : public ApiTest {
 protected:
  Screens() { options.rates = {"1000000/1s"}; }

  /// Screens the nodes of the mock's graph in a new run. They are known by their ids alone.
  Screenings screen(const std::vector<Node>& accounts, MinimumCounts minimums) {
    reopen();
    std::vector<Node> nodes;
    Database store(options.store, Database::Access::read_write);
    for (const Node account : accounts) {
      store.run("INSERT OR IGNORE INTO nodes (id) VALUES (?)", server->id_of(account));
      nodes.push_back(static_cast<Node>(
          *store.number("SELECT node FROM nodes WHERE id = ?", server->id_of(account))));
    }
    Screenings result = oracle->accounts().screener.screen(nodes, minimums);
    oracle->finish();
    return result;
  }

  /// Draws every account of a small service, and screens them in the same run.
  Screenings screen_drawn(MinimumCounts minimums) {
    const AccountDraws drawn = reopen().accounts().drawer.draw(1, 0, 1, largest_draw);
    requests_for_draw = served();
    return oracle->accounts().screener.screen(drawn.draws.at(0), minimums);
  }

  std::uint64_t requests_for_draw = 0;
};

std::vector<Screened> verdicts_of(const Screenings& screenings) {
  std::vector<Screened> verdicts;
  for (const Screening& screening : screenings.verdicts) verdicts.push_back(screening.verdict);
  return verdicts;
}

std::vector<Counts> counts_of(const Screenings& screenings) {
  std::vector<Counts> counts;
  for (const Screening& screening : screenings.verdicts) counts.push_back(screening.counts);
  return counts;
}

class ScreensOn : public Screens, public testing::WithParamInterface<std::string> {
 protected:
  /// Node 0 has three links each way, node 1 has one, and node 4 is gone.
  void SetUp() override {
    const bool has_token = GetParam() == "github_graphql";
    serve(graph_of("0-1 1-0 0-2 2-0 0-3 3-0 4-4", Edges::directed),
          {.dialect = has_token ? "github" : GetParam(),
           .token = has_token ? "t0ken" : "",
           .page_cap = 2,
           .gone = {"4"}});
  }
};
INSTANTIATE_TEST_SUITE_P(Presets, ScreensOn,
                         testing::Values("bluesky", "github", "github_graphql", "gitea",
                                         "mediawiki", "mastodon", "steam", "mock"),
                         [](const auto& each) { return each.param; });

TEST_P(ScreensOn, GiveTheSameVerdictsAgainWithoutARequest) {
  const Screenings first = screen({4, 0, 1, 0}, {3, 3});
  EXPECT_THAT(verdicts_of(first), ElementsAre(Screened::gone, Screened::eligible,
                                              Screened::too_small, Screened::eligible));
  route({server->name_of(1), server->name_of(2)});
  const std::uint64_t before = served();
  for (const bool offline : {false, true}) {
    options.offline = offline;
    const Screenings again = screen({4, 0, 1, 0}, {3, 3});
    EXPECT_EQ(verdicts_of(again), verdicts_of(first));
    EXPECT_EQ(counts_of(again), counts_of(first));
  }
  EXPECT_EQ(served(), before);
}

TEST_P(ScreensOn, SettleExistenceWithoutMinimums) {
  EXPECT_THAT(verdicts_of(screen({4, 1}, {})), ElementsAre(Screened::gone, Screened::eligible));
}

TEST_P(ScreensOn, StopWithinTheBudgetAndGoOnLater) {
  options.budget = 0;
  const Screenings none = screen({0, 1, 2}, {3, 3});
  EXPECT_EQ(none.stop, Stop::budget);
  EXPECT_THAT(none.verdicts, testing::IsEmpty());
  options.budget = 1;
  for (int runs = 0; runs < 20 && screen({0, 1, 2}, {3, 3}).stop == Stop::budget; ++runs) {
  }
  options.budget = 0;
  EXPECT_THAT(verdicts_of(screen({0, 1, 2}, {3, 3})),
              ElementsAre(Screened::eligible, Screened::too_small, Screened::too_small));
}

TEST_F(Screens, AskForManyCountsAtOnceAndKeepThemForTheSearch) {
  serve(graph_of(star_links(29), Edges::directed), {.dialect = "bluesky", .hidden = {"7"}});
  const std::vector<Screened> verdicts = verdicts_of(screen_drawn({1, 2}));
  EXPECT_EQ(std::ranges::count(verdicts, Screened::eligible), 1);
  EXPECT_EQ(std::ranges::count(verdicts, Screened::gone), 1) << "it has no profile";
  EXPECT_EQ(served() - requests_for_draw, 2);
  const std::string hub = "hub.example";
  EXPECT_EQ(oracle->facts()->steps()->counts(*oracle->resolve({{&hub, 1}}).at(0).node),
            (Counts{29, 29}));
  EXPECT_EQ(served() - requests_for_draw, 2);
}

TEST_F(Screens, UseOneQueryOfGraphQlForManyAccounts) {
  serve(graph_of(star_links(29), Edges::directed), {.dialect = "github", .token = "t0ken"});
  EXPECT_EQ(std::ranges::count(verdicts_of(screen_drawn({2, 2})), Screened::eligible), 1);
  EXPECT_EQ(served() - requests_for_draw, 1);
}

TEST_F(Screens, NeedNoRequestForAccountsThatTheApiHasDescribed) {
  serve(graph_of(star_links(9), Edges::directed), {.dialect = "github", .bystanders = {"3"}});
  const std::vector<Screened> verdicts = verdicts_of(screen_drawn({}));
  EXPECT_EQ(std::ranges::count(verdicts, Screened::eligible), 9);
  EXPECT_EQ(std::ranges::count(verdicts, Screened::not_a_person), 1);
  EXPECT_EQ(served(), requests_for_draw);
}

TEST_F(Screens, ReadListsIfTheServerLacksProfiles) {
  serve(graph_of("0-1 1-0 0-2", Edges::directed),
        {.dialect = "bluesky", .quirks = {mock::Quirk::lists_only}});
  EXPECT_THAT(verdicts_of(screen({0, 1}, {2, 1})),
              ElementsAre(Screened::eligible, Screened::too_small));
}

TEST_F(Screens, ReadNoMoreOfAListThanTheyMustAndKeepHiddenAccounts) {
  serve(graph_of(star_links(50)), {.page_cap = 5, .hidden = {"1"}});
  EXPECT_THAT(verdicts_of(screen({0, 1}, {8, 8})),
              ElementsAre(Screened::eligible, Screened::eligible));
  EXPECT_EQ(served(), 3);
}

TEST_F(Screens, AreMadeAgainAfterMaxAgeAndErasedByForget) {
  serve(graph_of("0-1 1-0 2-2", Edges::directed), {.dialect = "bluesky"});
  EXPECT_THAT(verdicts_of(screen({2}, {1, 0})), ElementsAre(Screened::too_small));
  server->set_graph(graph_of("0-1 1-0 2-0", Edges::directed));
  age_by_a_week();
  EXPECT_THAT(verdicts_of(screen({2}, {1, 0})), ElementsAre(Screened::eligible));
  forget("u2.example");
  EXPECT_EQ(from_store("SELECT count(*) FROM screenings"), 0);
}

class ListedGroups : public Screens {
 protected:
  void serve_lists() {
    serve(graph_of(star_links(25), Edges::directed), {.dialect = "bluesky", .page_cap = 10});
  }
  ListedGroup group(const std::string& address) {
    return reopen().accounts().groups.fetch(address);
  }
  std::string error_of_group(const std::string& address) {
    try {
      group(address);
    } catch (const Error& error) {
      return error.what();
    }
    return "no error";
  }

  const std::string list = "https://bsky.app/profile/hub.example/lists/follows";
  const std::string pack = "https://bsky.app/starter-pack/hub.example/pack";
};

TEST_F(ListedGroups, AreReadFromEveryFormOfAddress) {
  serve_lists();
  const std::string did = server->id_of(0);
  for (const std::string& address :
       {list, list + "/?ref=x", "bsky.app/profile/" + did + "/lists/follows",
        "at://" + did + "/app.bsky.graph.list/follows",
        std::string(" at://HUB.example/app.bsky.graph.list/follows\n")}) {
    const ListedGroup listed = group(address);
    EXPECT_EQ(listed.title, "Followed by hub.example") << address;
    ASSERT_EQ(listed.members.size(), 25) << address;
    EXPECT_EQ(oracle->name(listed.members[24]), "u25.example");
  }
  for (const std::string& address : {pack, "https://bsky.app/start/" + did + "/pack",
                                     "at://" + did + "/app.bsky.graph.starterpack/pack"}) {
    const ListedGroup listed = group(address);
    EXPECT_EQ(listed.title, "Start with hub.example") << address;
    EXPECT_EQ(listed.members.size(), 25) << address;
  }
}

TEST_F(ListedGroups, GoOnWithOneRequestARunAndAreThenKnownOffline) {
  serve_lists();
  options.budget = 1;
  for (int runs = 0; runs < 4; ++runs) EXPECT_EQ(group(pack).stop, Stop::budget);
  EXPECT_EQ(group(pack).stop, Stop::none);
  options.offline = true;
  EXPECT_EQ(group(pack).members.size(), 25);
  EXPECT_EQ(group(list).stop, Stop::offline);
  EXPECT_EQ(served(), 5);
}

TEST_F(ListedGroups, StartOverWhenTheirCursorHasExpired) {
  serve_lists();
  options.budget = 3;
  EXPECT_EQ(group(list).members.size(), 20);
  server->expire_cursors();
  options.budget = unlimited;
  EXPECT_EQ(group(list).members.size(), 25);
}

TEST_F(ListedGroups, AreFetchedAgainAfterMaxAge) {
  serve_lists();
  group(list);
  server->set_graph(graph_of(star_links(12), Edges::directed));
  EXPECT_EQ(group(list).members.size(), 25);
  age_by_a_week();
  EXPECT_EQ(group(list).members.size(), 12);
}

TEST_F(ListedGroups, LoseAForgottenMemberAndGoWithAForgottenOwner) {
  serve_lists();
  group(list);
  group(pack);
  forget("u7.example");
  EXPECT_EQ(group(list).members.size(), 24);
  forget("hub.example");
  EXPECT_THAT(store_bytes(), AllOf(testing::Not(HasSubstr("hub.example")),
                                   testing::Not(HasSubstr(server->id_of(0)))));
}

TEST_F(ListedGroups, ExplainAnAddressThatNamesNone) {
  serve_lists();
  EXPECT_THAT(error_of_group(list + "x"), HasSubstr("List not found"));
  EXPECT_THAT(error_of_group(pack + "x"), HasSubstr("Starter pack not found"));
  EXPECT_THAT(error_of_group("https://bsky.app/profile/zed.example/lists/a"),
              HasSubstr("was not found"));
  EXPECT_THAT(error_of_group("https://example.org/profile/hub.example/lists/follows"),
              HasSubstr("another site"));
  for (const char* address : {"https://bsky.app/profile/hub.example/feed/a",
                              "https://go.bsky.app/abc", "at://hub.example/app.bsky.feed.post"})
    EXPECT_THAT(error_of_group(address),
                HasSubstr("write it as https://bsky.app/profile/NAME/lists/KEY"));
  options.api = "mock";
  options.store = dir.path("other.sqlite");
  EXPECT_THAT(error_of_group(list), HasSubstr("mock has no lists of people"));
}

TEST_F(ListedGroups, IncludeTheMembersOfAnOrganization) {
  serve(graph_of(star_links(25), Edges::directed),
        {.dialect = "github", .page_cap = 10, .bystanders = {"hub"}});
  EXPECT_EQ(group("https://github.com/orgs/hub/people").members.size(), 25);
  EXPECT_EQ(served(), 3);
  EXPECT_THAT(error_of_group("https://github.com/orgs/u1/people"), HasSubstr("HTTP 404"));
}

}  // namespace
}  // namespace wormpath::test
