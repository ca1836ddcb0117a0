// Tests of batches, which fetch the lists of several nodes in one request: through GitHub's
// GraphQL, through MediaWiki's `titles`, and on APIs that a user has configured.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <nlohmann/json.hpp>

#include "support/api.hpp"
#include "text/strings.hpp"

namespace wormpath::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::UnorderedElementsAre;
using namespace std::chrono_literals;

class Batches : public ApiTest {
 protected:
  void serve_github(GraphPtr graph, mock::Options mock_options = {}) {
    mock_options.dialect = "github";
    mock_options.token = "secret";
    mock_options.keep_log = true;
    serve(std::move(graph), std::move(mock_options));
  }

  std::ptrdiff_t posts() const {
    return std::ranges::count_if(server->log(),
                                 [](const auto& entry) { return entry.method == "POST"; });
  }

  /// Fetches the lists of many nodes in one call.
  std::map<std::string, Fetched> fetch_all(const std::vector<std::string>& names,
                                           Direction direction = Direction::out) {
    reopen();
    std::vector<Query> wanted;
    for (const Resolved& each : oracle->resolve({names, direction}))
      wanted.push_back({each.node.value(), direction});
    std::map<std::string, Fetched> lists;
    oracle->fetch({.wanted = wanted}, [&](const List& list) {
      Fetched& fetched = lists[oracle->name(list.query.node)];
      fetched.state = list.state;
      for (const Node node : list.neighbors) fetched.ids.push_back(oracle->name(node));
    });
    oracle->finish();
    return lists;
  }

  /// Routes between nodes of the served graph, and requires proven, true answers.
  void expect_proofs(const Graph& read_as, const std::vector<Inquiry>& pairs) {
    std::map<std::string, std::string> graph_ids;
    for (Node node = 0; node < read_as.node_count(); ++node)
      graph_ids[server->id_of(node)] = read_as.ids.text(node);
    std::vector<Inquiry> typed;
    typed.reserve(pairs.size());
    for (const Inquiry& pair : pairs)
      typed.push_back({server->name_of(read_as.ids.find(pair.source).value()),
                       server->name_of(read_as.ids.find(pair.target).value())});
    const std::vector<Answer> answers = route_all(typed, {Method::exact});
    ASSERT_EQ(answers.size(), pairs.size()) << oracle->failure();
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      std::vector<std::string> ids = ids_of(answers[i], *oracle);
      for (std::string& id : ids) id = graph_ids.at(id);
      EXPECT_TRUE(is_true(read_as, pairs[i], answers[i], ids));
      EXPECT_TRUE(answers[i].exact() || answers[i].status == Status::no_path)
          << pairs[i].source << " " << pairs[i].target;
    }
  }

  static std::vector<std::string> logins(int count) {
    std::vector<std::string> names;
    for (int i = 1; i <= count; ++i) names.push_back("u" + std::to_string(i));
    return names;
  }
};

TEST_F(Batches, GiveTrueProofsInEveryEdgeModeForAFractionOfTheRequests) {
  const Links links = random_links(400, 2400, 3);
  options.page_size = 20;
  options.max_pages = 100;
  for (const std::string dialect : {"github", "mediawiki"}) {
    for (const Edges edges : {Edges::directed, Edges::mutual, Edges::either}) {
      SCOPED_TRACE(dialect + std::to_string(static_cast<int>(edges)));
      const GraphPtr read_as = graph_of(links, edges);
      options.edges = edges;
      std::array<std::uint64_t, 2> requests{};
      for (const bool batched : {true, false}) {
        serve(graph_of(links, Edges::directed),
              {.dialect = dialect, .token = dialect == "github" ? "secret" : ""});
        if (!batched)
          options.api = dir.write("plain.toml", "extends = '" + dialect + "'\nbatch.most = 1");
        options.store =
            dir.path(dialect + std::to_string(static_cast<int>(edges)) + (batched ? "b" : ""));
        expect_proofs(*read_as, random_pairs(*read_as, 6, 1));
        EXPECT_EQ(oracle->spend().requests, requests[batched ? 0 : 1] = served());
      }
      EXPECT_LE(requests[0] * (dialect == "github" ? 2 : 1), requests[1]);
    }
  }
}

TEST_F(Batches, KeepTheCoreThatThePaperDefines) {
  const GraphPtr graph = social_graph(1500);
  std::vector<std::vector<std::string>> cores;
  std::vector<std::uint64_t> requests;
  for (const auto& quirks : {std::set<mock::Quirk>{}, {mock::Quirk::rest_only}}) {
    serve_github(graph, {.quirks = quirks});
    options.store = dir.path(std::to_string(quirks.size()));
    Network network(reopen());
    EXPECT_EQ(network.grow_core({120, "u1"}).inner, 120);
    cores.emplace_back();
    for (const Node member : oracle->archive()->load_core().members)
      cores.back().push_back(oracle->id(member));
    requests.push_back(served());
  }
  EXPECT_EQ(cores[0], cores[1]);
  EXPECT_LE(requests[0] * 10, requests[1]);
}

TEST_F(Batches, FiftyUsersTakeOneRequestAndShareAStoreWithRest) {
  serve_github(graph_of(star_links(50), Edges::directed));
  for (const auto& [name, list] : fetch_all(logins(50))) EXPECT_THAT(list.ids, ElementsAre("hub"));
  EXPECT_EQ(served(), 1);
  options.token = "";
  EXPECT_EQ(fetch_all(logins(50)).size(), 50);
  EXPECT_EQ(served(), 1);
}

TEST_F(Batches, AListBegunByGraphqlOrRestIsFinishedByTheOther) {
  for (const bool graphql_first : {true, false}) {
    serve(graph_of(star_links(35), Edges::directed), {.dialect = "github"});
    options.store = dir.path(graphql_first ? "a" : "b");
    options.edges = Edges::directed;
    options.page_size = 10;
    for (const bool first : {true, false}) {
      options.token = first == graphql_first ? "secret" : "";
      options.budget = first ? 2 : unlimited;
      reopen();
      const Fetched hub = fetch("hub");
      EXPECT_EQ(hub.state, first ? ListState::unfinished : ListState::complete);
      EXPECT_EQ(hub.ids.size(), first ? (graphql_first ? 20 : 10) : 35);
    }
  }
}

TEST_F(Batches, AServerWithoutGraphqlCostsOneRequestAndSaysSo) {
  serve_github(graph_of("a-b b-c"), {.quirks = {mock::Quirk::rest_only}});
  EXPECT_EQ(route({"a", "c"}).length(), 2);
  EXPECT_EQ(posts(), 1);
  EXPECT_THAT(notices, Contains(HasSubstr("[batch]")));
}

TEST_F(Batches, OnAnEnterpriseServerUseItsGraphqlPath) {
  serve_github(graph_of("a-b"));
  options.base_url += "/api/v3";
  options.budget = 1;
  route({"a", "b"});
  EXPECT_EQ(server->log().at(0).target, "/api/graphql");
}

TEST_F(Batches, ThatAreTooHeavyAreHalvedAndTheSizeIsRemembered) {
  for (const auto& quirks : {std::set<mock::Quirk>{}, {mock::Quirk::slow_batches}}) {
    serve_github(graph_of(star_links(200), Edges::directed), {.batch_cap = 20, .quirks = quirks});
    options.store = dir.path(std::to_string(quirks.size()));
    EXPECT_EQ(fetch("hub").ids.size(), 200);
    const std::vector<std::string> all = logins(200);
    for (const auto& [name, list] : fetch_all({all.begin(), all.begin() + 100}))
      EXPECT_THAT(list.ids, ElementsAre("hub"));
    EXPECT_EQ(posts(), served());
    const std::uint64_t before = served();
    EXPECT_EQ(fetch_all(all).size(), 200);
    EXPECT_EQ(served() - before, 9) << "a hundred users, twelve at a time";
    oracle.reset();
  }
}

TEST_F(Batches, GrowAgainAfterATemporaryFailure) {
  std::atomic<int> seen = 0;
  serve_github(graph_of(star_links(2500), Edges::directed),
               {.intercept = [&](const mock::Request&) {
                 return ++seen == 1 ? std::optional(mock::Reply{502}) : std::nullopt;
               }});
  fetch_all(logins(2500));
  EXPECT_EQ(oracle->lists_at_once(), 50);
}

TEST_F(Batches, ANullIsNeitherGoneNorEmpty) {
  serve_github(graph_of("a-b a-c a-d b-x c-x d-x"), {.failing = {"c"}});
  fetch("a");
  server->rename(1, "bee");
  server->rename(4, "b");  // x takes the login that b has given up.
  const auto lists = fetch_all({"b", "c", "d"});
  EXPECT_EQ(lists.at("c").state, ListState::failed);
  EXPECT_EQ(lists.at("d").state, ListState::complete);
  EXPECT_EQ(route({"a", "id:" + server->id_of(1)}).length(), 1);
  EXPECT_EQ(stored(StoredState::gone), 0);
  EXPECT_EQ(fetch("id:" + server->id_of(1)).ids.size(), 2);
}

TEST_F(Batches, APrivateProfileIsHidden) {
  serve_github(graph_of("a-b"), {.hidden = {"b"}});
  EXPECT_EQ(fetch("b").state, ListState::hidden);
  EXPECT_EQ(served(), 1);
}

TEST_F(Batches, DoNotDenyALinkToAnOrganization) {
  serve_github(graph_of("a-b b-org org-c", Edges::directed), {.bystanders = {"org"}});
  options.edges = Edges::directed;
  EXPECT_EQ(route({"a", "c"}).status, Status::no_path);
  EXPECT_TRUE(route({"a", "org"}).exact());
  EXPECT_THAT(path, ElementsAre("a", "b", "org"));

  serve_github(graph_of("x-org y-org z-org a-b b-org", Edges::directed), {.bystanders = {"org"}});
  options.store = dir.path("capped");
  options.page_size = 2;
  options.max_pages = 1;
  EXPECT_NE(route({"a", "org"}).status, Status::no_path);
}

TEST_F(Batches, HaveAQuotaOfTheirOwn) {
  serve_github(graph_of(star_links(3), Edges::directed), {.rates = {{2, 1h}}});
  const WallTime start = clock.wall();
  for (const char* name : {"u1", "u2"}) fetch(name);
  EXPECT_EQ(fetch("id:" + server->id_of(3)).state, ListState::complete)
      << "by REST, having no login";
  EXPECT_LT(clock.wall() - start, 1min);
  EXPECT_EQ(fetch("hub").ids.size(), 3);
  EXPECT_GT(clock.wall() - start, 59min);
  EXPECT_EQ(server->stats().rate_limited, 0);
}

TEST_F(Batches, ASpentQuotaIsWaitedOutThoughItComesWithStatus200) {
  serve_github(graph_of("a-b b-c"),
               {.rates = {{1, 1h}}, .limit_headers = mock::LimitHeaders::none});
  EXPECT_EQ(fetch("a").ids.size(), 1);
  EXPECT_EQ(fetch("c").ids.size(), 1);
  EXPECT_EQ(posts(), served());
  EXPECT_GT(server->stats().rate_limited, 0);
}

TEST_F(Batches, AreChargedInPointsAndAFreeReplyIsNot) {
  serve_github(graph_of(star_links(100), Edges::directed));
  options.api =
      dir.write("points.toml",
                "extends = 'github'\nbatch.most = 100\nlimits.buckets.graphql.rates = ['3/1h']");
  fetch_all(logins(100));
  EXPECT_EQ(from_store("SELECT sum(points) FROM requests"), 2);
  const WallTime start = clock.wall();
  options.max_age = 1ms;
  clock.sleep(1s);
  fetch_all(logins(100));
  EXPECT_GT(clock.wall() - start, 59min) << "one point was left, and it takes two";

  options.api = dir.write("rest.toml", "extends = 'github'\nbatch.most = 1");
  for (int run = 0; run < 2; ++run) {
    clock.sleep(1s);
    fetch_all({"u1"});
  }
  EXPECT_EQ(server->stats().not_modified, 2);
  EXPECT_EQ(from_store("SELECT count(*) FROM requests WHERE points = 0"), 2);
}

TEST_F(Batches, ATitleThatASharedPageDidNotReachIsAskedForAgain) {
  Links links{{"a", "z"}, {"m", "z"}, {"y", "y"}, {"z", "a"}, {"z", "y"}};
  for (int i = 0; i < 25; ++i)
    links.insert(links.end(), {{"hub", "n" + std::to_string(i)}, {"n" + std::to_string(i), "hub"}});
  for (const Direction direction : {Direction::out, Direction::in}) {
    for (const bool knows_cut : {true, false}) {
      serve(graph_of(links, Edges::directed), {.dialect = "mediawiki"});
      if (!knows_cut)
        options.api = dir.write("blind.toml",
                                "extends = 'mediawiki'\nbatch.out.cut_pattern = "
                                "'never'\nbatch.in.cut_pattern = 'never'");
      options.store =
          dir.path(std::to_string(static_cast<int>(direction)) + (knows_cut ? "k" : ""));
      options.page_size = 10;
      const auto lists = fetch_all({"A", "Hub", "M", "Y", "Z"}, direction);
      const bool out = direction == Direction::out;
      EXPECT_EQ(lists.at("Hub").ids.size(), 25);
      EXPECT_EQ(lists.at("Z").ids.size(), 2);
      EXPECT_EQ(lists.at("M").ids.size(), out ? 1 : 0);
      EXPECT_EQ(lists.at("Y").ids.size(), out ? 0 : 1);
      for (const auto& [title, list] : lists) EXPECT_EQ(list.state, ListState::complete) << title;
      EXPECT_LE(served(), 5);
    }
  }
}

TEST_F(Batches, AnEmptyPageWithACursorIsNotAskedForAgain) {
  serve(graph_of("a-b b-c c-d", Edges::directed),
        {.dialect = "mediawiki", .quirks = {mock::Quirk::empty_pages}});
  options.budget = 30;
  EXPECT_TRUE(route({"A", "D"}).exact());
}

TEST_F(Batches, RememberASizeThatIsTooHeavyEvenUnderABudgetOfOne) {
  serve_github(graph_of(star_links(12)), {.batch_cap = 4, .quirks = {mock::Quirk::slow_batches}});
  options.budget = 1;
  for (int run = 0; run < 12; ++run) route_all({}, {}, {13, server->name_of(0)});
  EXPECT_LE(from_store("SELECT coalesce(max(value), 99) FROM meta WHERE key = 'batch_size'"), 12);
}

TEST_F(Batches, OneTitleThatFailsTheRequestIsIsolated) {
  serve(graph_of(star_links(20), Edges::directed), {.dialect = "mediawiki", .failing = {"7"}});
  std::vector<std::string> titles;
  for (int i = 1; i <= 20; ++i) titles.push_back("id:Page " + std::to_string(i));
  for (const auto& [title, list] : fetch_all(titles))
    EXPECT_EQ(list.state, title == "Page 7" ? ListState::failed : ListState::complete) << title;
  EXPECT_EQ(oracle->lists_at_once(), 50);
  EXPECT_LE(served(), 25);
}

TEST_F(Batches, OfLongTitlesStayWithinAUrlThatServersTake) {
  Links links;
  std::vector<std::string> titles;
  for (int i = 0; i < 50; ++i) {
    titles.push_back("T" + std::to_string(i));
    for (int letter = 0; letter < 40; ++letter) titles.back() += "東";
    links.emplace_back(titles.back(), "x");
  }
  serve(graph_of(links, Edges::directed), {.dialect = "mediawiki", .keep_log = true});
  for (const auto& [title, list] : fetch_all(titles)) EXPECT_THAT(list.ids, ElementsAre("X"));
  for (const auto& entry : server->log()) EXPECT_LE(entry.target.size(), 7000);
  EXPECT_LE(served(), 6);
}

TEST_F(Batches, GoOnUnderABudgetOfOne) {
  const Links links = random_links(120, 500, 2);
  const GraphPtr graph = graph_of(links, Edges::directed);
  for (const std::string dialect : {"github", "mediawiki"}) {
    serve(graph,
          {.dialect = dialect, .token = dialect == "github" ? "secret" : "", .failing = {"3"}});
    options.store = dir.path(dialect);
    options.edges = Edges::directed;
    options.page_size = 7;
    options.budget = 1;
    std::vector<Answer> answers;
    for (int run = 0; run < 200 && (answers.empty() || batch_stop == Stop::budget); ++run) {
      const std::uint64_t before = served();
      answers = route_all({{server->name_of(90), server->name_of(100)}}, {Method::exact});
      ASSERT_LE(served() - before, 1);
    }
    EXPECT_EQ(batch_stop, Stop::none) << dialect;
  }
}

TEST_F(Batches, CanBeDescribedForAnyApi) {
  const auto part = [](const std::string& id, const std::string& cursor) {
    if (id == "lost") return nlohmann::json{{"id", id}, {"error", "unknown"}};
    nlohmann::json node{{"id", id}, {"friends", {{{"id", cursor.empty() ? "first" : "second"}}}}};
    if (id == "long" && cursor.empty()) node["next"] = "more";
    return node;
  };
  const std::string common = R"(
    [neighbors]
    url = '/n/{id}'
    items = '/friends'
    [node]
    id = '/id'
    [paging]
    style = 'cursor'
    next = '/next'
    param = 'cursor'
    [batch]
    url = '/many'
    most = 10
    neighbors = { items = '/friends', next = '/next' }
    node_rules = [{ has = '/error', equals = 'unknown', means = 'gone' }]
  )";
  int round = 0;
  for (const char* form :
       {"param = 'id'", "param = 'id'\nseparator = ','", R"(body = '{"ids": "{ids}"}')",
        "body = '{\"asks\": \"{nodes}\"}'\neach = '{\"id\": {id}, \"at\": {cursor}}'"}) {
    serve_script(common + form, [&](const mock::Request& request) {
      if (request.path == "/n/long")
        return mock::Reply{.body = part("long", request.param("cursor")).dump()};
      auto parts = nlohmann::json::array();
      for (const auto& [key, ids] : request.query) {
        for (const std::string_view id : split(ids, ','))
          parts.push_back(part(std::string(id), ""));
      }
      const auto body = nlohmann::json::parse(request.body.empty() ? "{}" : request.body);
      for (const auto& id : body.value("ids", nlohmann::json())) parts.push_back(part(id, ""));
      for (const auto& ask : body.value("asks", nlohmann::json()))
        parts.push_back(part(ask["id"], ask["at"].is_null() ? "" : ask["at"]));
      return mock::Reply{.body = parts.dump()};
    });
    options.store = dir.path(std::to_string(++round));
    const auto lists = fetch_all({"short", "long", "lost", "o\"dd {id}"});
    EXPECT_THAT(lists.at("short").ids, ElementsAre("first")) << form;
    EXPECT_THAT(lists.at("o\"dd {id}").ids, ElementsAre("first")) << form;
    EXPECT_THAT(lists.at("long").ids, UnorderedElementsAre("first", "second")) << form;
    EXPECT_EQ(lists.at("lost").state, ListState::gone) << form;
    EXPECT_EQ(served(), 2) << form;
  }
}

TEST_F(Batches, AreNotInheritedByAFileThatChangesTheLists) {
  serve_github(graph_of("a-b"));
  for (const char* change : {"node.id = '/login'", "out.url = '/users/{name}/following'"}) {
    options.api = dir.write("changed.toml", std::string("extends = 'github'\n") + change);
    options.store = dir.path(std::string(change, 3));
    EXPECT_EQ(reopen().lists_at_once(), 1) << change;
  }
}

}  // namespace
}  // namespace wormpath::test
