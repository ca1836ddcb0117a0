// Tests that rate-limit replies and overloads are waited out, and that one bad page, node or name
// does not spoil the rest of a run.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Refusals = ApiTest;
using IsolatedFaults = ApiTest;

mock::Reply items(const std::string& list, mock::Fields headers = {}) {
  return {200, std::move(headers), R"({"items":)" + list + "}"};
}

TEST_F(Refusals, ThatNameNoWaitAreStillBackedOff) {
  for (const mock::Fields& headers :
       {mock::Fields{{"Retry-After", "0"}},
        {{"X-RateLimit-Remaining", "0"}, {"X-RateLimit-Reset", "1500000000"}}}) {
    const Duration start = clock.elapsed();
    serve_script(custom_api(), [&](const mock::Request&) {
      return clock.elapsed() - start < 1min ? mock::Reply{429, headers} : items("[1]");
    });
    options.store = dir.path(headers[0].first);
    reopen();
    EXPECT_EQ(fetch("a").state, ListState::complete);
    EXPECT_LE(served(), 12);
  }
}

TEST_F(Refusals, WithAnAbsurdWaitAreNeitherObeyedNorKept) {
  serve_script(custom_api(), [&](const mock::Request&) {
    return served() == 1 ? mock::Reply{429, {{"Retry-After", "31536000"}}} : items("[1]");
  });
  EXPECT_EQ(fetch("a").state, ListState::complete);
  EXPECT_LT(clock.elapsed(), 1h);
  EXPECT_LT(reopen().status().wait, 1s);
}

TEST_F(Refusals, AreKeptForTheNextRunUnlessCleared) {
  serve_script(custom_api(), [&](const mock::Request&) {
    return served() == 1 ? mock::Reply{429, {{"Retry-After", "36000"}}} : items("[1]");
  });
  options.budget = 1;
  EXPECT_EQ(fetch("a").stop, Stop::budget);
  EXPECT_GT(reopen().status().wait, 9h);
  options.clear_wait = true;
  reopen();
  EXPECT_EQ(fetch("a").state, ListState::complete);
  EXPECT_LT(clock.elapsed(), 1min);
}

TEST_F(Refusals, OfALongOverloadAreWaitedOutAndFailNoNode) {
  serve_script(custom_api(), [&](const mock::Request& request) {
    if (served() > 1 && clock.elapsed() < 2h) return mock::Reply{503, {{"Retry-After", "120"}}};
    return items(request.path == "/n/a" ? R"(["b"])" : R"(["a"])");
  });
  fetch("a");
  EXPECT_EQ(fetch("b").state, ListState::complete);
  EXPECT_LE(served(), 65);
}

TEST_F(IsolatedFaults, PagesBeforeOneThatIsRefusedAreUsed) {
  serve_script(custom_api("[paging]\nstyle = 'link'"), [](const mock::Request& request) {
    if (request.has_param("p")) return mock::Reply{422, {}, R"({"message":"too deep"})"};
    return items(R"(["b"])", {{"Link", "<?p=2>; rel=next"}});
  });
  const Fetched list = fetch("a");
  EXPECT_EQ(list.state, ListState::partial);
  EXPECT_THAT(list.ids, ElementsAre("b"));
  EXPECT_THAT(notices, Contains(HasSubstr("too deep")));
  const std::uint64_t spent = served();
  reopen();
  fetch("a");
  EXPECT_EQ(served(), spent);
}

TEST_F(IsolatedFaults, ANextLinkThatAProxyGaveTheWrongSchemeIsFollowed) {
  serve_script(custom_api("[paging]\nstyle = 'link'"), [](const mock::Request& request) {
    if (request.has_param("p")) return items(R"(["c"])");
    return items(R"(["b"])",
                 {{"Link", "<https://" + request.header("Host") + "/n/a?p=2>; rel=next"}});
  });
  EXPECT_THAT(fetch("a").ids, ElementsAre("b", "c"));
}

TEST_F(IsolatedFaults, NoiseAroundValidJsonIsNoFailure) {
  serve_script(custom_api(), [](const mock::Request& request) {
    const std::string json = R"({"items":["b"]})";
    return mock::Reply{.body = request.path == "/n/php"     ? "<b>Warning</b>: deprecated\n" + json
                               : request.path == "/n/guard" ? ")]}'\n" + json
                                                            : json + "\n<!-- cached -->"};
  });
  for (const char* node : {"php", "guard", "comment"})
    EXPECT_THAT(fetch(node).ids, ElementsAre("b")) << node;
}

TEST_F(IsolatedFaults, ARejectedPageSizeIsNamed) {
  serve(graph_of("a-b", Edges::directed), {.dialect = "bluesky"});
  options.page_size = 500;
  EXPECT_THAT(error_from([&] { fetch("a.example"); }), HasSubstr("lower --page-size"));
}

TEST_F(IsolatedFaults, ManyPrivateSteamListsAreNotTakenForABadKey) {
  Links links;
  std::vector<std::string> hidden;
  for (int i = 0; i < 24; i += 2) {
    links.emplace_back(std::to_string(i), std::to_string(i + 1));
    if (i < 22) hidden.insert(hidden.end(), {links.back().first, links.back().second});
  }
  serve(graph_of(links), {.dialect = "steam", .hidden = hidden});
  std::vector<Inquiry> pairs;
  for (Node node = 0; node < 24; node += 2)
    pairs.push_back({server->id_of(node), server->id_of(node + 1)});
  const auto answers = route_all(pairs, {Method::exact});
  ASSERT_EQ(answers.size(), 12);
  EXPECT_EQ(answers[0].obstacle, ListState::hidden);
  EXPECT_TRUE(answers[11].exact());
}

TEST_F(IsolatedFaults, AGiteaUserWhoIsForbiddenIsHidden) {
  serve(graph_of("ann-bo shy-bo", Edges::directed),
        {.dialect = "gitea",
         .intercept = [](const mock::Request& request) -> std::optional<mock::Reply> {
           if (request.path.find("shy") == std::string::npos) return std::nullopt;
           return mock::Reply{403, {}, R"({"message":"token scope is limited to public users"})"};
         }});
  const auto answers = route_all({{"shy", "bo"}, {"ann", "bo"}}, {Method::exact});
  ASSERT_EQ(answers.size(), 2);
  EXPECT_EQ(answers[0].obstacle, ListState::hidden);
  EXPECT_TRUE(answers[1].exact());
}

TEST_F(IsolatedFaults, ARerunOnASmallBudgetGetsPastNodesThatAreMissingOrFail) {
  serve(graph_of("a-b f-g"), {.failing = {"f", "g"}});
  options.budget = 2;
  std::vector<Answer> answers;
  for (int run = 0; run < 20 && (answers.empty() || !answers.back().exact()); ++run)
    answers =
        route_all({{"x1", "a"}, {"x2", "a"}, {"x3", "a"}, {"f", "g"}, {"a", "b"}}, {Method::exact});
  EXPECT_TRUE(answers.back().exact());
}

TEST_F(IsolatedFaults, ASeedThatFailsSaysSoThatAnotherCanBeTried) {
  serve(graph_of("a-b f-a"), {.failing = {"f"}});
  Network network(reopen());
  EXPECT_TRUE(network.grow_core({2, "f"}).seed_failed);
  EXPECT_EQ(network.grow_core({2, "a"}).inner, 2);
}

}  // namespace
}  // namespace wormpath::test
