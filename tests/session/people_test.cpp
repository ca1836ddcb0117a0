// Completing typed names, and describing one person.
#include <future>

#include "store/sqlite.hpp"
#include "support/session_fixture.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::UnorderedElementsAre;
using Service = NameSearchResult::Service;

GraphPtr anns_and_bo() {
  return graph_of("bo-ann bo-anna bo-annie bo-annex annie-cy annie-di annie-ed cy-di di-fay");
}

bool is_search(const mock::Request& request) {
  return request.has_param("q") || request.has_param("gpssearch");
}

class Completion : public SessionTest {};

TEST_F(Completion, RanksTheStoreByExactMatchAndThenByFollowersWithoutARequest) {
  serve(anns_and_bo(), {.dialect = "mastodon"});
  Session session({api_options()});
  EXPECT_THAT(session.complete_name("an"), IsEmpty());
  session.around("bo");
  const std::uint64_t before = served();
  EXPECT_THAT(names_of(session.complete_name("@AN", 1)), ElementsAre("annie"));
  EXPECT_THAT(names_of(session.complete_name("ann", 2)), ElementsAre("ann", "annie"));
  EXPECT_THAT(names_of(session.complete_name("Annie D")), ElementsAre("annie"));
  for (const char* text : {"", "%", "a_n", "\xff", "an\n", "zz"})
    EXPECT_THAT(session.complete_name(text), IsEmpty()) << text;
  EXPECT_THAT(session.complete_name("an", 0), IsEmpty());
  EXPECT_EQ(served(), before);
}

TEST_F(Completion, OffersNobodyWhoIsDiscreetForgottenOrOfUnknownWish) {
  serve(anns_and_bo(), {.dialect = "bluesky", .discreet = {"anna"}});
  Session session({api_options()});
  session.around("bo.example");
  EXPECT_THAT(names_of(session.search_names("ann").people),
              UnorderedElementsAre("ann.example", "annie.example", "annex.example"));
  session.forget("annex.example");
  EXPECT_THAT(names_of(session.search_names("annex.example").people), IsEmpty());
  EXPECT_THAT(read_file(dir.path("store.sqlite")) + read_file(dir.path("store.sqlite-wal")),
              Not(testing::AnyOf(HasSubstr("annex"), HasSubstr("Annex"))));
  Database(dir.path("store.sqlite"), Database::Access::read_write)
      .run("UPDATE nodes SET flags = 0 WHERE name = 'ann.example'");
  EXPECT_THAT(names_of(session.complete_name("ann")), ElementsAre("annie.example"));
  EXPECT_FALSE(session.person("anna.example").person.value().may_be_shown());
}

TEST_F(Completion, FindsAnExactAndAWellKnownNameAmongVeryManyMatches) {
  serve(graph_of("user999-x"), {.dialect = "mastodon"});
  Session session({api_options()});
  session.around("x");
  Database(dir.path("store.sqlite"), Database::Access::read_write)
      .run(
          "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 25000) "
          "INSERT INTO nodes (id, name) SELECT i, iif(i < 25000, 'user0' || i, 'User') FROM n");
  EXPECT_THAT(names_of(session.complete_name("user", 2)), ElementsAre("User", "user999"));
}

TEST_F(Completion, DoesNotWaitForACallThatWaitsForQuota) {
  serve(anns_and_bo(), {.dialect = "bluesky"});
  ApiOptions options = api_options();
  options.rates = {"2/1h"};
  Session session({options});
  session.search_names("an");
  PathWaitingForQuota path(session, {"bo.example", "fay.example"});
  EXPECT_THAT(names_of(session.complete_name("anni")), ElementsAre("annie.example"));
  const NameSearchResult searched = session.search_names("anni");
  EXPECT_EQ(searched.service, Service::busy);
  EXPECT_EQ(searched.people.size(), 1);
  EXPECT_EQ(session.person("annie.example", {.budget = 0}).person.value().display_name,
            "Annie Doe");
  EXPECT_TRUE(session.abilities().searches_names);
  EXPECT_EQ(path.cancel().summary.ending.outcome, Outcome::interrupted);
  EXPECT_EQ(session.search_names("anni").service, Service::out_of_quota);
  EXPECT_EQ(served(), 2);
}

TEST_F(Completion, WorksOnAGraphAndOnAFunction) {
  const std::string nodes = dir.write("nodes.csv", "id,name\n1,Émile Roy\n2,Ann Roy\n3,Roy\n");
  Session graph({GraphSource{dir.write("edges.txt", "1 2\n2 3\n"), {.nodes = nodes}}});
  EXPECT_THAT(names_of(graph.complete_name("roy")), ElementsAre("Roy", "Ann Roy", "Émile Roy"));
  EXPECT_THAT(names_of(graph.complete_name("émi")), ElementsAre("Émile Roy"));
  EXPECT_EQ(graph.search_names("roy").service, Service::not_offered);
  EXPECT_EQ(graph.person("id:2").person.value().follows, 2);
  EXPECT_EQ(graph.person("nobody").summary.ending.outcome, Outcome::no_path);

  for (const std::string& store : {std::string(), dir.path("function.sqlite")}) {
    Session function({FunctionOptions{.list_of =
                                          [](const std::string&, Direction) {
                                            return FunctionReply{{"Ann", "Bo"}};
                                          },
                                      .store = store}});
    function.around("Cy");
    EXPECT_THAT(names_of(function.complete_name("a")), ElementsAre("Ann"));
    EXPECT_EQ(function.person("id:Bo").person.value().name, "Bo");
  }
}

class ServiceSearch : public SessionTest, public testing::WithParamInterface<const char*> {
 protected:
  std::string name_of(const GraphPtr& graph, const std::string& id) const {
    return server->name_of(graph->ids.find(id).value());
  }
};

INSTANTIATE_TEST_SUITE_P(Presets, ServiceSearch,
                         testing::Values("bluesky", "github", "gitea", "mastodon", "mediawiki"));

TEST_P(ServiceSearch, CostsOneRequestForEachText) {
  const GraphPtr graph = anns_and_bo();
  serve(graph, {.dialect = GetParam()});
  {
    Session session({api_options()});
    EXPECT_EQ(session.search_names("a").service, Service::not_offered);
    EXPECT_EQ(session.search_names("an", 10, {.budget = 0}).service, Service::not_allowed);
    const NameSearchResult found = session.search_names("an");
    EXPECT_EQ(found.service, Service::answered);
    EXPECT_EQ(found.requests, 1);
    ASSERT_EQ(found.people.size(), 4);
    EXPECT_EQ(found.people[0].name, name_of(graph, "annie"));
    EXPECT_EQ(session.search_names("zz & {id}").service, Service::answered);
    EXPECT_EQ(session.summary().spend.requests, 2);
  }
  Session later({api_options()});
  EXPECT_EQ(later.search_names(" AN").people.size(), 4);
  EXPECT_EQ(later.search_names("zz & {id}").service, Service::answered);
  EXPECT_EQ(later.person(name_of(graph, "annie"), {.budget = 0}).person.value().id,
            server->id_of(graph->ids.find("annie").value()));
  EXPECT_EQ(served(), 2);
}

TEST_P(ServiceSearch, ThatFailsLeavesThePathsAlone) {
  const GraphPtr graph = anns_and_bo();
  const mock::Fields exhausted{{"X-RateLimit-Remaining", "0"}, {"X-RateLimit-Reset", "3600"}};
  int stores = 0;
  for (const mock::Reply& reply : std::vector<mock::Reply>{{429, {{"Retry-After", "3600"}}},
                                                           {403, exhausted, "rate limit"},
                                                           {503, {{"Retry-After", "3600"}}},
                                                           {429},
                                                           {401},
                                                           {404},
                                                           {200, {}, R"({"error":"no"})"}}) {
    serve(graph, {.dialect = GetParam(), .intercept = [&](const mock::Request& request) {
                    return is_search(request) ? std::optional(reply) : std::nullopt;
                  }});
    ApiOptions options = api_options();
    options.store = dir.path(std::to_string(++stores));
    Session session({options});
    EXPECT_NE(session.search_names("an").service, Service::answered) << stores;
    EXPECT_NE(session.search_names("bo").service, Service::answered) << stores;
    EXPECT_EQ(served(), 1) << stores;
    ASSERT_EQ(session.remaining().wait.count(), 0) << stores;
    const PathResult path = session.path({name_of(graph, "ann"), name_of(graph, "bo")});
    EXPECT_EQ(path.answered.value().answer.length(), 1) << stores;
    EXPECT_EQ(session.close().outcome, Outcome::done) << stores;
  }
}

TEST_F(Completion, OnGitHubASearchHasAQuotaOfItsOwn) {
  serve(anns_and_bo(), {.dialect = "github"});
  ApiOptions options = api_options();
  options.rates = {};
  Session session({options});
  const std::optional<std::uint64_t> for_lists = session.remaining().quota;
  int answered = 0;
  while (session.search_names("x" + std::to_string(answered)).service == Service::answered)
    ASSERT_LT(++answered, 60);
  EXPECT_EQ(answered, 10);
  EXPECT_EQ(served(), 10);
  EXPECT_EQ(session.remaining().quota, for_lists);
  EXPECT_EQ(session.path({"ann", "bo"}).summary.ending.outcome, Outcome::done);
}

TEST_F(Completion, ASearchThatHangsGivesWayToAPath) {
  std::promise<void> arrived;
  serve(anns_and_bo(), {.dialect = "mastodon",
                        .stall = std::chrono::minutes(1),
                        .intercept = [&](const mock::Request& request) {
                          std::optional<mock::Reply> reply;
                          if (!is_search(request)) return reply;
                          arrived.set_value();
                          return reply = {.delivery = mock::Delivery::stall};
                        }});
  Session session({api_options()});
  auto search = std::async(std::launch::async, [&] { return session.search_names("an"); });
  arrived.get_future().wait();
  EXPECT_EQ(session.path({"ann", "bo"}).summary.ending.outcome, Outcome::done);
  EXPECT_EQ(search.get().service, Service::busy);
  EXPECT_EQ(session.summary().spend.requests, served());
}

TEST_F(Completion, AUsersOwnFileCanDescribeASearch) {
  serve(anns_and_bo(), {.dialect = "mock", .intercept = [](const mock::Request& request) {
                          return is_search(request)
                                     ? std::optional(mock::Reply{.body = R"({"hits":["cy"]})"})
                                     : std::nullopt;
                        }});
  ApiOptions options = api_options();
  const std::string table = "extends = 'mock'\n[search]\nitems = '/hits'\n";
  options.api = dir.write("own.toml", table + "url = '/find?q={text}'");
  EXPECT_THAT(names_of(Session({options}).search_names("who").people), ElementsAre("cy"));
  options.api = dir.write("own.toml", table + "url = '/find'");
  EXPECT_THAT([&] { Session({options}).open(); },
              testing::ThrowsMessage<Error>(HasSubstr("search.url")));
}

class Details : public ServiceSearch {};

INSTANTIATE_TEST_SUITE_P(Presets, Details,
                         testing::Values("bluesky", "github", "gitea", "mastodon"));

TEST_P(Details, AreFetchedOnlyIfMissingAndAreKept) {
  const GraphPtr graph = anns_and_bo();
  serve(graph, {.dialect = GetParam()});
  const std::string annie = "id:" + server->id_of(graph->ids.find("annie").value());
  {
    Session session({api_options()});
    session.search_names("annie");
    const bool hits_have_counts = dialect == "gitea" || dialect == "mastodon";
    EXPECT_EQ(session.person(annie).summary.spend.requests, hits_have_counts ? 0 : 1);
    EXPECT_EQ(session.person(name_of(graph, "fay")).person.value().followers, 1);
    EXPECT_EQ(session.person("nobody.example").summary.ending.outcome, Outcome::no_path);
  }
  const std::uint64_t before = served();
  const PersonResult result = Session({api_options()}).person(annie);
  EXPECT_EQ(served(), before);
  EXPECT_EQ(result.summary.ending.outcome, Outcome::done);
  const Person& person = result.person.value();
  EXPECT_EQ(person.display_name, "Annie Doe");
  EXPECT_EQ(person.follows, 4);
  EXPECT_EQ(person.followers, 4);
  EXPECT_THAT(person.profile_url, testing::StartsWith("http"));
}

TEST_F(Completion, AProfileWithoutDetailsIsAskedForOnce) {
  serve(anns_and_bo(), {.dialect = "bluesky", .intercept = [](const mock::Request& request) {
                          return request.has_param("actors")
                                     ? std::optional(mock::Reply{.body = R"({"profiles":[]})"})
                                     : std::nullopt;
                        }});
  Session session({api_options()});
  session.search_names("annie");
  EXPECT_EQ(session.person("annie.example").summary.spend.requests, 1);
  EXPECT_EQ(session.person("annie.example").summary.spend.requests, 0);
}

}  // namespace
}  // namespace wormpath::test
