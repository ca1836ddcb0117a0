// Tests that a list is read whole in each style of paging, and can be resumed after a stop.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using mock::Quirk;
using testing::ElementsAre;
using testing::HasSubstr;
using Paging = ApiTest;

TEST_F(Paging, QuirksOfCursorsLoseNothing) {
  for (const Quirk quirk : {Quirk::empty_pages, Quirk::short_pages, Quirk::trailing_cursor,
                            Quirk::null_list, Quirk::absent_list, Quirk::overload}) {
    serve(graph_of(star_links(550)), {.quirks = {quirk}});
    options.store = dir.path(std::to_string(static_cast<int>(quirk)));
    reopen();
    const Fetched hub = fetch("hub");
    EXPECT_EQ(hub.state, ListState::complete) << static_cast<int>(quirk);
    EXPECT_EQ(hub.ids.size(), 550) << static_cast<int>(quirk);
    EXPECT_EQ(oracle->spend().requests, served());
  }
}

TEST_F(Paging, TheSameCursorForEverEndsAsPartial) {
  serve(graph_of(star_links(550)), {.quirks = {Quirk::stuck_cursor}});
  EXPECT_EQ(fetch("hub").state, ListState::partial);
  EXPECT_EQ(served(), 3);
}

TEST_F(Paging, ExactlyOneFullPageThenAnEmptyOne) {
  serve(graph_of(star_links(80), Edges::directed), {.dialect = "mastodon"});
  options.edges = Edges::directed;
  const Fetched hub = fetch("hub");
  EXPECT_EQ(hub.state, ListState::complete);
  EXPECT_EQ(hub.ids.size(), 80);
  EXPECT_EQ(served(), 3);  // One of the three is the lookup of the name.
}

TEST_F(Paging, ASilentlyClampedPageIsNotTheEnd) {
  for (const char* dialect : {"gitea", "github", "mastodon", "bluesky", "mediawiki"}) {
    serve(graph_of(star_links(30), Edges::directed), {.dialect = dialect, .page_cap = 7});
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    reopen();

    EXPECT_EQ(fetch(server->name_of(0)).ids.size(), 30) << dialect;
  }
}

TEST_F(Paging, AListFarShortOfItsCountIsPartial) {
  serve(graph_of(star_links(40), Edges::directed), {.dialect = "github", .short_lists = {"hub"}});
  EXPECT_EQ(fetch("hub").state, ListState::partial);
}

TEST_F(Paging, TenMillionFollowersCostTheCapAndAHigherCapGoesOn) {
  serve(graph_of("fan-star", Edges::directed),
        {.dialect = "bluesky", .celebrities = {{"star", 10'000'000}}});
  options.edges = Edges::directed;
  options.max_pages = 3;
  EXPECT_EQ(fetch("star.example", Direction::in).state, ListState::partial);
  reopen();
  EXPECT_EQ(fetch("star.example", Direction::in).ids.size(), 300);
  EXPECT_EQ(served(), 3);
  options.max_pages = 5;
  reopen();
  EXPECT_EQ(fetch("star.example", Direction::in).ids.size(), 500);
  EXPECT_EQ(served(), 5);
}

TEST_F(Paging, AStoppedListGoesOnFromItsLastPage) {
  serve(graph_of(star_links(450)));
  options.budget = 2;
  for (const std::size_t entries : {200, 400, 450}) {
    reopen();
    const Fetched hub = fetch("hub");
    EXPECT_EQ(hub.ids.size(), entries);
    EXPECT_EQ(hub.stop, entries == 450 ? Stop::none : Stop::budget);
  }
  EXPECT_EQ(served(), 5);
}

TEST_F(Paging, ACursorThatIsNoLongerHonouredStartsTheListOver) {
  for (const std::string dialect : {"mock", "bluesky", "mediawiki"}) {
    for (const auto& quirks : {std::set<Quirk>{}, {Quirk::silent_expiry}}) {
      serve(graph_of(star_links(1200), Edges::directed), {.dialect = dialect, .quirks = quirks});
      options.store = dir.path(dialect + std::to_string(quirks.size()));
      options.edges = Edges::directed;
      options.budget = 2;
      reopen();
      EXPECT_EQ(fetch(server->name_of(0)).state, ListState::unfinished);
      server->expire_cursors();
      options.budget = unlimited;
      reopen();
      const Fetched hub = fetch(server->name_of(0));
      EXPECT_EQ(hub.state, ListState::complete) << dialect;
      EXPECT_EQ(hub.ids.size(), 1200) << dialect;
    }
  }
}

TEST_F(Paging, APageNumberIsNotResumedAtAnotherPageSize) {
  serve(graph_of(star_links(120), Edges::directed), {.dialect = "gitea"});
  options.edges = Edges::directed;
  options.page_size = 10;
  options.budget = 2;
  EXPECT_EQ(fetch("hub").stop, Stop::budget);
  EXPECT_EQ(from_store("SELECT sum(items) FROM draft_pages"), 10);
  options.page_size.reset();
  options.budget = unlimited;
  reopen();
  EXPECT_EQ(fetch("hub").ids.size(), 120);
}

TEST_F(Paging, OddIdsSurviveTheRoundTrip) {
  const std::vector<std::string> ids{"a&b=c",
                                     "x/y",
                                     "two words",
                                     "😀",
                                     "100%",
                                     "..",
                                     "?#",
                                     "9007199254740993",
                                     "'; DROP TABLE lists;--",
                                     "{id}"};
  Links chain;
  for (std::size_t i = 1; i < ids.size(); ++i) chain.emplace_back(ids[i - 1], ids[i]);
  serve(graph_of(chain));
  EXPECT_TRUE(route({ids.front(), ids.back()}).exact());
  EXPECT_EQ(path, ids);
}

TEST_F(Paging, ByNextUrl) {
  serve_script(custom_api("[paging]\nstyle = 'next_url'\nnext = '/more'"),
               [](const mock::Request& request) {
                 return mock::Reply{.body = request.has_param("after")
                                                ? R"({"items":["c"],"more":""})"
                                                : R"({"items":["b"],"more":"a?after=b"})"};
               });
  EXPECT_THAT(fetch("a").ids, ElementsAre("b", "c"));
  EXPECT_EQ(server->log().back().target, "/n/a?after=b");
}

TEST_F(Paging, ByOffset) {
  serve_script(custom_api("[paging]\nstyle = 'offset'\nparam = 'skip'\ntotal = '/n'"),
               [](const mock::Request& request) {
                 return mock::Reply{.body = request.param("skip") == "0"
                                                ? R"({"items":[1,2],"n":3})"
                                                : R"({"items":[3],"n":3})"};
               });
  EXPECT_THAT(fetch("a").ids, ElementsAre("1", "2", "3"));
  EXPECT_EQ(server->log().back().target, "/n/a?skip=2");
}

TEST_F(Paging, ThatTheConfigurationMissesIsAnErrorNotAWholeList) {
  serve_script(custom_api(), [](const mock::Request&) {
    return mock::Reply{.body = R"({"items":[1],"meta":{"next_token":"x"}})"};
  });
  EXPECT_THAT(error_from([&] { fetch("a"); }), HasSubstr("a next page at \"/meta/next_token\""));
  EXPECT_EQ(from_store("SELECT count(*) FROM lists"), 0);
}

}  // namespace
}  // namespace wormpath::test
