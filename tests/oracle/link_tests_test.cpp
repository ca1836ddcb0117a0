// Tests of searches that fetch single pages and counts, and test single links, over HTTP.
#include "graph/follow_graph.hpp"
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class LinkTests : public ApiTest {
 protected:
  /// Serves `star` (node 1) with 60 followers, and then `links`, whose new nodes start at 61.
  void serve_celebrity(const std::string& links, mock::Options mock_options) {
    Links all;
    for (int fan = 0; fan < 60; ++fan) all.emplace_back("f" + std::to_string(fan), "star");
    for (const std::string_view link : split(links, ' '))
      all.emplace_back(split(link, '-')[0], split(link, '-')[1]);
    mock_options.celebrities = {{"star", 100'000}};
    mock_options.keep_log = true;
    serve(graph_of(all, Edges::directed), std::move(mock_options));
    options.page_size = 10;
    options.max_pages = 5;
  }
  std::ptrdiff_t asked(const std::string& part) const {
    return std::ranges::count_if(server->log(), [&](const auto& entry) {
      return entry.target.find(part) != std::string::npos;
    });
  }
};

TEST_F(LinkTests, ProveAPathToACelebrityAndAreKept) {
  serve_celebrity("s-a s-b s-c a-x b-y c-z z-star", {.dialect = "bluesky"});
  options.edges = Edges::directed;
  EXPECT_TRUE(route({"s.example", "star.example"}).exact());
  EXPECT_THAT(path, ElementsAre("s.example", "c.example", "z.example", "star.example"));
  EXPECT_EQ(asked("getFollowers"), 0);
  EXPECT_EQ(oracle->spend().requests, served());
  EXPECT_EQ(route({"s.example", "star.example"}).requests, 0);
  age_by_a_week();
  options.offline = true;
  EXPECT_EQ(route({server->id_of(61), server->id_of(1)}).status, Status::undecided);
}

TEST_F(LinkTests, FindWhoFollowsACelebrityBackForTheCore) {
  serve_celebrity("star-a star-b star-f1 a-star", {.dialect = "bluesky"});
  for (int run = 0; run < 2; ++run) {
    reopen();
    const Fetched star = fetch("star.example");
    EXPECT_EQ(star.state, ListState::complete);
    EXPECT_EQ(star.ids.size(), 2);
    EXPECT_EQ(Network(*oracle).grow_core({1, "star.example"}).outer, 2);
  }
  EXPECT_LE(served(), 4);
}

TEST_F(LinkTests, AFollowAcrossABlockIsNoLink) {
  serve_celebrity(
      "s-a a-b b-star",
      {.dialect = "bluesky",
       .intercept = [this](const mock::Request& request) -> std::optional<mock::Reply> {
         if (request.param("actor") != server->id_of(1) ||
             request.param("others") != server->id_of(62))
           return std::nullopt;
         return mock::Reply{
             .body = R"({"relationships":[{"followedBy":"at://x","blocking":"at://y","did":")" +
                     server->id_of(62) + "\"}]}"};
       }});
  options.edges = Edges::directed;
  EXPECT_EQ(route({"s.example", "star.example"}).length(), 3);
  EXPECT_EQ(from_store("SELECT count(*) FROM links WHERE present"), 1);
}

TEST_F(LinkTests, AnAccountThatIsNotActiveIsNotTested) {
  serve_celebrity("s-star", {.dialect = "bluesky", .hidden = {"s"}});
  options.edges = Edges::directed;
  EXPECT_EQ(route({server->id_of(61), "star.example"}).status, Status::not_found);
}

TEST_F(LinkTests, ThatAServerLacksAreDroppedWithOneNotice) {
  for (const std::string dialect : {"bluesky", "github", "gitea"}) {
    serve_celebrity("s-a s-b a-x b-star",
                    {.dialect = dialect, .quirks = {mock::Quirk::lists_only}});
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    notices.clear();
    const std::string suffix = dialect == "bluesky" ? ".example" : "";
    const auto answers = route_all(
        {{"s" + suffix, "star" + suffix}, {"a" + suffix, "star" + suffix}}, {Method::exact});
    EXPECT_EQ(answers.at(0).length(), 2) << dialect;
    EXPECT_EQ(answers.at(1).status, Status::no_path) << dialect;
    EXPECT_LE(std::ranges::count_if(notices, testing::Matches(HasSubstr("[link_test]"))), 1)
        << dialect;
    EXPECT_EQ(from_store("SELECT count(*) FROM links"), 0) << dialect;
    if (dialect == "bluesky") {
      EXPECT_EQ(asked("getRelationships") + asked("getProfiles"), 2);
    }
  }
}

TEST_F(LinkTests, OfOneLinkReplaceReadingTwoLongLists) {
  for (const char* dialect : {"github", "gitea"}) {
    Links all;
    for (int other = 0; other < 100; ++other) all.emplace_back("keen", std::to_string(other));
    for (int other = 100; other < 200; ++other) all.emplace_back(std::to_string(other), "last");
    all.emplace_back("keen", "last");
    options.page_size = 10;
    options.max_pages = 5;
    serve(graph_of(all, Edges::directed), {.dialect = dialect});
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    const Answer answer = route({"keen", "last"});
    EXPECT_TRUE(answer.exact()) << dialect;
    EXPECT_EQ(answer.requests, 5) << "two lookups before the test, and two after";
  }
}

TEST_F(LinkTests, OfSeveralRequestsDoNotEndAPlanEarly) {
  const auto links = std::make_shared<const Graph>(generate_follows(3000, 1));
  serve(links, {.dialect = "github", .token = "secret", .quirks = {mock::Quirk::rest_only}});
  options.page_size = 10;
  std::vector<Inquiry> pairs = random_pairs(reread(*links, Edges::mutual), 30, 1, true);
  for (Inquiry& pair : pairs) pair = {"u" + pair.source, "u" + pair.target};
  Network network(reopen());
  Router(network).route_batch(pairs, [](std::size_t, const Answer&) {}, {.budget = 400});
  EXPECT_EQ(served(), 400);
  EXPECT_GT(from_store("SELECT count(*) FROM links"), 0) << "the plan must have tested some links";
}

TEST_F(LinkTests, APathFromSomebodyToThemselvesTakesOneRequest) {
  serve_celebrity("star-a", {.dialect = "bluesky"});
  EXPECT_EQ(route({"star.example", "star.example"}).requests, 1);
  EXPECT_EQ(route({server->id_of(0), server->id_of(0)}).requests, 1);
}

TEST_F(LinkTests, AHiddenEndIsSoonGivenUpOn) {
  for (const std::string dialect : {"mock", "mastodon"}) {
    Links links = random_links(4000, 30'000, 1);
    links.emplace_back("shy", "shy");
    serve(graph_of(links, Edges::directed), {.dialect = dialect, .hidden = {"shy"}});
    options.store = dir.path(dialect);
    const Inquiry pair{server->name_of(5), "shy"};
    const Answer answer = route(pair);
    EXPECT_EQ(answer.status, Status::undecided) << dialect;
    EXPECT_EQ(answer.obstacle, ListState::hidden) << dialect;
    EXPECT_LE(answer.requests, 500) << dialect;
    oracle->finish();
    EXPECT_EQ(route(pair).requests, 0) << dialect;
  }
}

}  // namespace
}  // namespace wormpath::test
