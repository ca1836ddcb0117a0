// Tests that names, ids and lists are attributed to the right node despite renames and redirects.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Identities : public ApiTest {
 protected:
  Identities() { options.edges = Edges::directed; }
};

TEST_F(Identities, AReusedNameDoesNotBringAnotherNodesList) {
  for (const char* dialect : {"github", "gitea"}) {
    serve(graph_of("ann-bo bo-cy cy-di eve-di", Edges::directed), {.dialect = dialect});
    options.store = dir.path(dialect);
    route({"ann", "bo"});
    server->rename(1, "robert");
    server->rename(4, "bo");
    reopen();
    EXPECT_THAT(fetch("id:" + server->id_of(1)).ids, ElementsAre(server->id_of(2))) << dialect;
    EXPECT_EQ(route({"ann", "di"}).length(), 3) << dialect;
  }
}

TEST_F(Identities, AMergedIdLeadsToItsTarget) {
  serve_script(custom_api(), [](const mock::Request& request) {
    if (request.path == "/n/old") return mock::Reply{301, {{"Location", "/n/new"}}};
    return mock::Reply{.body = request.path == "/n/new" ? R"({"items":["a","b"]})"
                                                        : R"({"items":["new"]})"};
  });
  options.edges.reset();
  EXPECT_TRUE(route({"old", "b"}).exact());
  EXPECT_THAT(path, ElementsAre("new", "b"));
  EXPECT_EQ(route({"old", "new"}).length(), 0);
}

TEST_F(Identities, AMovedAccountLeadsToItsSuccessor) {
  serve(graph_of("new-bo", Edges::directed),
        {.dialect = "mastodon",
         .intercept = [this](const mock::Request& request) -> std::optional<mock::Reply> {
           if (request.param("acct") != "old") return std::nullopt;
           return mock::Reply{.body = R"({"id":"1","acct":"old","moved":{"acct":"new","id":")" +
                                      server->id_of(0) + "\"}}"};
         }});
  EXPECT_TRUE(route({"old", "bo"}).exact());
  EXPECT_THAT(path, ElementsAre("new", "bo"));
  EXPECT_THAT(notices, Contains(HasSubstr("\"old\" leads to \"new\"")));
}

TEST_F(Identities, ATypedRedirectStandsForItsTarget) {
  serve(graph_of("a-b b-c", Edges::directed), {.dialect = "mediawiki"});
  server->rename(1, "Bee");
  EXPECT_TRUE(route({"A", "B"}).exact());
  EXPECT_THAT(path, ElementsAre("A", "Bee"));
  route({"B", "C"});
  EXPECT_THAT(path, ElementsAre("Bee", "C"));
}

TEST_F(Identities, ARedirectsTemplateLinksAreNoPath) {
  serve(
      graph_of("a-r r-t r-help t-x x-help", Edges::directed),
      {.dialect = "mediawiki",
       .intercept = [](const mock::Request& request) -> std::optional<mock::Reply> {
         const bool links = request.param("prop") == "links";
         if (request.param("titles") == "R" && links)
           return mock::Reply{
               .body =
                   R"({"query":{"redirects":[{"from":"R","to":"T"}],"pages":[{"ns":0,"title":"T","links":[{"title":"X"}]}]}})"};
         if (request.param("titles") == "Help" && !links)
           return mock::Reply{
               .body =
                   R"({"query":{"pages":[{"ns":0,"title":"Help","linkshere":[{"title":"R","redirect":true},{"title":"X","redirect":false}]}]}})"};
         return std::nullopt;
       }});
  fetch("Help", Direction::in);
  EXPECT_TRUE(route({"A", "Help"}).exact());
  EXPECT_THAT(path, ElementsAre("A", "R", "T", "X", "Help"));
}

TEST_F(Identities, NoPathLeadsThroughAnOrganizationOrASuspendedAccount) {
  options.edges = Edges::either;
  for (const char* dialect : {"github", "gitea", "mastodon"}) {
    serve(graph_of("a-org b-org a-x x-y y-b", Edges::directed),
          {.dialect = dialect, .bystanders = {"org"}});
    options.store = dir.path(dialect);
    EXPECT_TRUE(route({"a", "b"}).exact()) << dialect;
    EXPECT_THAT(path, ElementsAre("a", "x", "y", "b")) << dialect;
    EXPECT_EQ(route({"a", "org"}).length(), 1) << dialect;
  }
}

TEST_F(Identities, AnAccountThatTheServerHasNotMetIsNotCalledMissing) {
  serve(graph_of("ann-bo", Edges::directed), {.dialect = "mastodon"});
  for (int run = 0; run < 2; ++run) {
    const Answer answer = route_all({{"ann", "cy@far.example"}}, {Method::exact}).at(0);
    EXPECT_EQ(answer.status, Status::undecided);
    EXPECT_EQ(answer.obstacle, ListState::partial);
  }
  EXPECT_EQ(route({"ann", "cy"}).status, Status::not_found);
}

TEST_F(Identities, ForgettingErasesEveryNameThatSomebodyHasHad) {
  for (const char* typed : {"wanda", "yvonne"}) {
    serve(graph_of("ann-wanda wanda-bo", Edges::directed), {.dialect = "github"});
    options.store = dir.path(std::string(1, *typed));
    route({"wanda", "bo"});
    server->rename(1, "yvonne");
    route({"ann", "yvonne"});
    const std::string id = server->id_of(1);
    EXPECT_EQ(forget(typed), 1);
    EXPECT_THAT(store_bytes(),
                Not(testing::AnyOf(HasSubstr("wanda"), HasSubstr("yvonne"), HasSubstr(id))));
    EXPECT_EQ(route({"ann", "bo"}).status, Status::no_path);
  }
}

TEST_F(Identities, SomebodyForgottenUnderANewNameIsErasedWhenItTurnsUp) {
  serve(graph_of("ann-wanda cy-wanda", Edges::directed), {.dialect = "github"});
  route({"ann", "wanda"});
  server->rename(1, "yvonne");
  forget("yvonne");
  route_all({{"cy", "ann"}}, {Method::exact});
  EXPECT_THAT(store_bytes(), Not(testing::AnyOf(HasSubstr("wanda"), HasSubstr("yvonne"))));
}

class OptionalLookups : public ApiTest {};

TEST_F(OptionalLookups, SteamResolvesCustomNamesAndNeverTakesAShownNameForOne) {
  serve(graph_of("ann-bo bo-cy"), {.dialect = "steam"});
  const Answer answer = route({"https://steamcommunity.com/id/Ann/", "cy"});
  EXPECT_EQ(ids_of(answer, *oracle),
            (std::vector{server->id_of(0), server->id_of(1), server->id_of(2)}));
  const std::uint64_t before = served();
  oracle->fetch_profiles(answer.path);
  oracle->fetch_profiles(answer.path);
  EXPECT_EQ(served(), before + 1);
  route({"ann", "cy"});
  EXPECT_EQ(path, (std::vector<std::string>{"Player ann", "Player bo", "Player cy"}));
  EXPECT_EQ(served(), before + 1);
  EXPECT_EQ(route({"nobody", "cy"}).status, Status::not_found);
  EXPECT_EQ(route({"https://steamcommunity.com/id/" + server->id_of(0), "cy"}).status,
            Status::not_found);
}

TEST_F(OptionalLookups, MastodonDescribesTypedIdsInBulk) {
  serve(graph_of(star_links(60), Edges::directed), {.dialect = "mastodon"});
  std::vector<std::string> ids;
  for (Node node = 1; node <= 60; ++node) ids.push_back(server->id_of(node));
  const std::vector<Resolved> nodes = reopen().resolve({ids});
  EXPECT_EQ(oracle->name(nodes.back().node.value()), "u60");
  EXPECT_EQ(served(), 2);
}

}  // namespace
}  // namespace wormpath::test
