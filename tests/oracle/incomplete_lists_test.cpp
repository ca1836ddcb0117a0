// Tests that a list rules out an edge only if it is known to be complete and is not outdated.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

class IncompleteLists : public ApiTest {
 protected:
  IncompleteLists() { options.edges = Edges::directed; }
};

TEST_F(IncompleteLists, AListOneShortOfItsCountIsPartial) {
  for (const char* dialect : {"mastodon", "gitea"}) {
    serve(graph_of(star_links(30), Edges::directed), {.dialect = dialect, .unlisted = {"7"}});
    options.store = dir.path(dialect);
    reopen();
    const Fetched hub = fetch("hub");
    EXPECT_EQ(hub.ids.size(), 29) << dialect;
    EXPECT_EQ(hub.state, ListState::partial) << dialect;
  }
}

TEST_F(IncompleteLists, AMutedAccountGivesNoFalseProof) {
  serve(graph_of("a-muted muted-b", Edges::directed),
        {.dialect = "mastodon", .token = "secret", .unlisted = {"muted"}});
  EXPECT_EQ(route({"a", "b"}).status, Status::undecided);
}

TEST_F(IncompleteLists, ACountOfZeroIsNoEmptyList) {
  serve_script(
      "[out]\nurl = '/n/{id}'\nitems = '/items'\ncount = '/n'\n[node]\nid = '/id'",
      [](const mock::Request& request) {
        return mock::Reply{.body = request.path == "/n/a"   ? R"({"items":[{"id":"b","n":0}]})"
                                   : request.path == "/n/b" ? R"({"items":[{"id":"c","n":0}]})"
                                                            : R"({"items":[]})"};
      });
  route({"a", "c"});
  EXPECT_THAT(path, ElementsAre("a", "b", "c"));
}

TEST_F(IncompleteLists, NumberedPagesThatShiftAreReadAgain) {
  for (const char* dialect : {"github", "gitea"}) {
    for (const bool between_runs : {false, true}) {
      Links shorter = star_links(12);
      std::erase(shorter, Links::value_type{"hub", "1"});
      const auto unfollow = [&] { server->set_graph(graph_of(shorter, Edges::directed)); };
      std::atomic<bool> armed = !between_runs;
      serve(graph_of(star_links(12), Edges::directed),
            {.dialect = dialect, .page_cap = 5, .intercept = [&](const mock::Request& request) {
               if (request.param("page") == "2" && armed.exchange(false)) unfollow();
               return std::optional<mock::Reply>();
             }});
      options.store = dir.path(dialect + std::to_string(static_cast<int>(between_runs)));
      if (between_runs) {
        options.budget = 2;
        reopen();
        EXPECT_EQ(fetch("hub").stop, Stop::budget);
        unfollow();
      }
      options.budget = unlimited;
      reopen();
      EXPECT_THAT(fetch("hub").ids, testing::Contains(server->id_of(6))) << dialect << between_runs;
      server.reset();
    }
  }
}

TEST_F(IncompleteLists, AnOldPageYieldsToANewerList) {
  serve(graph_of("a-b a-c a-d a-e"), {.page_cap = 2});
  options.edges.reset();
  options.budget = 1;
  EXPECT_EQ(fetch("a").stop, Stop::budget);
  server->set_graph(graph_of("a-a b-e a-c a-d a-e"));
  options.budget = unlimited;
  reopen();
  fetch("b");
  fetch("a");  // It ends later than b's list, but its first page is older.
  route({"a", "b"});
  EXPECT_THAT(path, ElementsAre("a", "e", "b"));
}

TEST_F(IncompleteLists, AReactivatedAccountComesBack) {
  serve(graph_of("a-b b-c x-b", Edges::directed), {.dialect = "bluesky"});
  route({"a.example", "c.example"});
  server->set_visibility(1, mock::Visibility::gone);
  reopen();
  EXPECT_EQ(fetch(server->id_of(1), Direction::in).state, ListState::gone);
  oracle->finish();
  server->set_visibility(1, mock::Visibility::visible);
  clock.sleep(1h);
  route({"x.example", "c.example"});
  EXPECT_THAT(path, ElementsAre("x.example", "b.example", "c.example"));
}

TEST_F(IncompleteLists, AnAnswerIsAsOldAsItsOldestFact) {
  serve(graph_of("a-b b-c c-d", Edges::directed), {.dialect = "bluesky"});
  const auto first = route({"a.example", "b.example"}).as_of;
  ASSERT_TRUE(first);
  clock.sleep(48h);
  EXPECT_EQ(route({"a.example", "d.example"}).as_of, first);
  options.max_age = 1h;
  EXPECT_EQ(route({"a.example", "d.example"}).as_of, *first + 48 * 3'600'000);
}

}  // namespace
}  // namespace wormpath::test
