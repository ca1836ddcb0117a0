// Tests of a store whose network changes between runs, and of forgetting a person.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

using Changes = ApiTest;

TEST_F(Changes, AVanishedEdgeLeavesTheCoreAndItsIndex) {
  serve(graph_of("a-b b-c c-d d-e e-a"));
  route_all({{"a", "b"}}, {Method::m}, {5, "a"});
  server->set_graph(graph_of("b-c c-d d-e e-a"));
  EXPECT_EQ(route({"a", "b"}, {Method::m}).length(), 1);

  age_by_a_week();
  reopen();
  fetch("a");  // The old list of b is not refetched, and must not bring the edge back.
  options.max_age.reset();
  for (const Method method : {Method::m, Method::e, Method::automatic, Method::exact}) {
    route({"b", "a"}, {method});
    EXPECT_THAT(path, ElementsAre("b", "c", "d", "e", "a"));
  }
  EXPECT_EQ(served(), 6);
}

TEST_F(Changes, AListIsReplacedOnlyOnceTheNewOneIsWhole) {
  serve(graph_of(star_links(250)));
  fetch("hub");
  server->set_graph(graph_of(star_links(420)));
  age_by_a_week();
  options.budget = 3;
  reopen();
  EXPECT_EQ(fetch("hub").stop, Stop::budget);
  options.max_age.reset();
  reopen();
  EXPECT_EQ(fetch("hub").ids.size(), 250);
  options.max_age = 24h;
  reopen();
  EXPECT_EQ(fetch("hub").ids.size(), 420);
  EXPECT_EQ(served(), 3 + 5);
}

TEST_F(Changes, UnchangedPagesAreConfirmedByETag) {
  serve(graph_of(star_links(250), Edges::directed),
        {.dialect = "github", .token = "secret", .quirks = {mock::Quirk::rest_only}});
  options.edges = Edges::directed;
  fetch("hub");
  server->set_graph(graph_of(star_links(260), Edges::directed));
  age_by_a_week();
  EXPECT_EQ(server->stats().not_modified, 2)
      << "all but the last page are read again, in case they slid";
  reopen();
  EXPECT_EQ(fetch("hub").ids.size(), 260);
  EXPECT_EQ(server->stats().not_modified, 2 + 2 + 2);
}

RC_GTEST_FIXTURE_PROP(Changes, StaleListsMakeNoAnswerFalse, (std::uint64_t seed)) {
  serve(graph_of(random_links(25, 35, seed)), {.page_cap = 3});
  const GraphPtr now = graph_of(random_links(25, 35, seed + 1));
  const auto pairs = random_pairs(*now, 6, seed);
  route_all(pairs, {Method::automatic}, {4, "0"});
  server->set_graph(now);
  age_by_a_week();
  options.budget = seed % 40;
  const auto answers = route_all(pairs, {static_cast<Method>(seed % 5)});
  RC_ASSERT(answers.size() == pairs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto verdict = is_true(*now, pairs[i], answers[i], ids_of(answers[i], *oracle));
    if (!verdict) RC_FAIL(verdict.message());
  }
}

TEST_F(Changes, ANewerListOverrulesAnOlderOne) {
  serve(graph_of("a-b b-c a-x x-y y-c"));
  fetch("a");
  server->set_graph(graph_of("b-c a-x x-y y-c"));
  fetch("b");
  route({"a", "c"});
  EXPECT_THAT(path, ElementsAre("a", "x", "y", "c"));
}

TEST_F(Changes, ListsKeepTheirAgeWhenTheCoreIsLoadedFirst) {
  serve(graph_of("x-y a-b"));
  fetch("x");
  server->set_graph(graph_of("x-y a-b a-x"));
  EXPECT_EQ(route_all({{"a", "x"}}, {Method::exact}, {1, "a"}).at(0).length(), 1);
  EXPECT_EQ(route_all({{"a", "x"}}, {Method::exact}, {1, "a"}).at(0).length(), 1);
}

TEST_F(Changes, AnETagDoesNotMakeAHiddenOrShortListComplete) {
  serve(graph_of(star_links(20), Edges::directed),
        {.dialect = "github", .hidden = {"1"}, .short_lists = {"hub"}});
  for (int run = 0; run < 2; ++run, age_by_a_week()) {
    reopen();
    EXPECT_EQ(fetch("u1").state, ListState::hidden);
    EXPECT_EQ(fetch("hub").state, ListState::partial);
  }
}

TEST_F(Changes, ForgettingANameKeepsAnIdThatIsSpeltTheSame) {
  serve(graph_of("ann-bo", Edges::directed), {.dialect = "github"});
  const std::string id_of_bo = server->id_of(1);
  server->rename(0, id_of_bo);
  route({id_of_bo, "bo"});
  forget(id_of_bo);
  server->rename(0, "renamed");
  EXPECT_EQ(route({"id:" + id_of_bo, "bo"}).status, Status::found);
  EXPECT_EQ(route({"renamed", "bo"}).status, Status::not_found);
}

TEST_F(Changes, ADeletedNodeIsRoutedAroundByEveryMethod) {
  serve(graph_of("a-g g-b a-x x-y y-b"));
  route_all({}, {Method::e}, {1, "a"});
  server->set_graph(graph_of("a-x x-y y-b"));
  EXPECT_EQ(fetch("g").state, ListState::gone);
  oracle->finish();
  for (const Method method : {Method::e, Method::h, Method::m, Method::automatic, Method::exact}) {
    EXPECT_EQ(route({"a", "g"}, {method}).status, Status::not_found);
    EXPECT_EQ(route({"a", "b"}, {method}).length(), 3);
  }
}

TEST_F(Changes, AForgottenNodeIsErasedAndStaysOut) {
  serve(graph_of("a-wanda wanda-b a-x x-y y-b b-c c-wanda"));
  route_all({{"a", "b"}}, {Method::m}, {3, "wanda"});
  ASSERT_THAT(store_bytes(), HasSubstr("wanda"));
  EXPECT_GE(forget("wanda"), 1);
  EXPECT_THAT(store_bytes(), Not(HasSubstr("wanda")));

  age_by_a_week();
  for (const Method method : {Method::m, Method::exact}) {
    route({"a", "c"}, {method});
    EXPECT_THAT(path, ElementsAre("a", "x", "y", "b", "c"));
    EXPECT_EQ(route({"a", "wanda"}, {method}).status, Status::not_found);
  }
  EXPECT_THAT(store_bytes(), Not(HasSubstr("wanda")));
}

TEST_F(Changes, ForgetIsRefusedBesideACrawl) {
  serve(graph_of("a-b"));
  const HttpOracle crawl(options, clock);
  EXPECT_THAT(error_from([&] { forget("a"); }), HasSubstr("a crawl is running"));
}

}  // namespace
}  // namespace wormpath::test
