// Tests that a refusal holds up only the requests that it concerns, and that the user learns its
// cause.
#include <fmt/format.h>

#include <atomic>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;
using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;
using MaybeReply = std::optional<mock::Reply>;

class RefusedRequests : public ApiTest {
 protected:
  static mock::Reply empty_list(mock::Fields headers = {}) {
    return {200, std::move(headers), R"({"items":[]})"};
  }
  static mock::Fields quota(int left, int seconds) {
    return {{"X-RateLimit-Remaining", std::to_string(left)},
            {"X-RateLimit-Reset", std::to_string(seconds)}};
  }

  /// Returns the simulated time that a new run with this token takes to fetch the list.
  Duration time_to_fetch(const std::string& name, const std::string& token) {
    const Duration start = clock.elapsed();
    options.token = token;
    reopen();
    EXPECT_TRUE(fetch(name).state.has_value());
    return clock.elapsed() - start;
  }

  /// Proves a path for each of some random pairs, and returns the number of requests.
  std::uint64_t prove_pairs(const Graph& graph, std::size_t count) {
    std::vector<Inquiry> pairs = random_pairs(graph, count, 1);
    for (Inquiry& pair : pairs) {
      pair = {server->name_of(graph.ids.find(pair.source).value()),
              server->name_of(graph.ids.find(pair.target).value())};
    }
    options.store = dir.path(std::to_string(++stores));
    options.max_pages = 1000;
    const std::vector<Answer> answers = route_all(pairs, {Method::exact});
    EXPECT_EQ(answers.size(), count) << oracle->failure();
    // GitHub's lists cannot prove anything about a user without links, who may be private.
    EXPECT_GE(std::ranges::count_if(answers, &Answer::exact), count * 9 / 10);
    return served();
  }

  int stores = 0;
};

TEST_F(RefusedRequests, TwoEarlyOnesOnGithubCostOnlyTheirPauses) {
  const GraphPtr graph = social_graph(3000);
  serve(graph, {.dialect = "github", .token = "secret", .intercept = [&](const mock::Request&) {
                  return served() == 3 || served() == 6
                             ? MaybeReply({403, {}, R"({"message":"secondary rate limit"})"})
                             : std::nullopt;
                }});
  prove_pairs(*graph, 20);
  EXPECT_GE(clock.elapsed(), 2min);
  EXPECT_LT(clock.elapsed(), 2min + 5s);
}

TEST_F(RefusedRequests, AnAnnouncedQuotaBelongsToItsToken) {
  serve_script(custom_api("[auth]\nstyle = 'bearer'"), [](const mock::Request& request) {
    const std::string token = request.header("Authorization");
    return empty_list(quota(request.path == "/n/last" || token.empty() ? 0 : 1, 3000));
  });
  EXPECT_EQ(time_to_fetch("a", ""), 0s);
  EXPECT_EQ(time_to_fetch("b", "first-secret"), 0s);
  EXPECT_EQ(time_to_fetch("c", "second-secret"), 0s);
  EXPECT_EQ(time_to_fetch("last", "first-secret"), 0s);
  EXPECT_EQ(time_to_fetch("d", "second-secret"), 0s);
  EXPECT_GE(time_to_fetch("e", ""), 3000s);
  EXPECT_THAT(store_bytes(), Not(HasSubstr("-secret")));
}

TEST_F(RefusedRequests, AConfiguredQuotaAndAWaitBelongToTheirToken) {
  serve_script(
      custom_api("[auth]\nstyle = 'bearer'\n[limits]\nrates = ['2/1h']"),
      [](const mock::Request& request) {
        return request.path == "/n/wait" ? empty_list({{"Retry-After", "600"}}) : empty_list();
      });
  EXPECT_EQ(time_to_fetch("a", "one") + time_to_fetch("b", "one"), 0s);
  EXPECT_EQ(time_to_fetch("wait", "") + time_to_fetch("c", "two"), 0s);
  EXPECT_EQ(time_to_fetch("d", ""), 10min);
  EXPECT_GE(time_to_fetch("e", "one"), 50min);
}

TEST_F(RefusedRequests, ASpentQuotaForLaterPagesHoldsUpOnlyLaterPages) {
  serve_script(custom_api("[paging]\nstyle = 'link'\n[limits]\nlater_page_rates = ['300/15m']"),
               [](const mock::Request& request) {
                 if (request.has_param("p"))
                   return mock::Reply{200, quota(0, 720), R"({"items":["y"]})"};
                 mock::Fields headers = quota(200, 120);
                 if (request.path.starts_with("/n/long"))
                   headers.emplace_back("Link", "<?p=2>; rel=next");
                 return mock::Reply{200, headers, R"({"items":["x"]})"};
               });
  EXPECT_EQ(time_to_fetch("long1", "") + time_to_fetch("short1", ""), 0s);
  EXPECT_GT(oracle->status().quota_left(), 0U);

  // A wait that is interrupted must not be passed on to the next question of the same run.
  bool interrupts = true;
  options.interrupted = [&] { return interrupts && clock.elapsed() > 1s; };
  reopen();
  EXPECT_EQ(fetch("long2").stop, Stop::interrupted);
  interrupts = false;
  fetch("short2");
  EXPECT_LT(clock.elapsed(), 2s);
  fetch("long2");
  EXPECT_GE(clock.elapsed(), 720s);
}

TEST_F(RefusedRequests, ForDisplayNamesHoldUpNoAnswer) {
  for (const mock::Reply& refusal : {mock::Reply{429}, {429, {{"Retry-After", "600"}}}, {503}}) {
    serve(graph_of("a-b b-c"), {.dialect = "steam", .intercept = [&](const mock::Request& request) {
                                  return request.path.find("Summaries") != std::string::npos
                                             ? MaybeReply(refusal)
                                             : std::nullopt;
                                }});
    options.store = dir.path(std::to_string(++stores));
    notices.clear();
    const Duration start = clock.elapsed();
    const Answer answer = route({server->id_of(0), server->id_of(2)});
    oracle->fetch_profiles(answer.path);
    EXPECT_EQ(oracle->finish(), Stop::none);
    EXPECT_LE(clock.elapsed() - start, 5s);
    EXPECT_THAT(notices, Contains(AllOf(HasSubstr("[profiles]"),
                                        HasSubstr(std::to_string(refusal.status)))));
  }
}

TEST_F(RefusedRequests, DisplayNamesDoNotWaitForQuota) {
  serve(graph_of("a-b"), {.dialect = "steam"});
  options.rates = {"1/1h"};
  const Answer answer = route({server->id_of(0), server->id_of(1)});
  oracle->fetch_profiles(answer.path);
  EXPECT_EQ(served(), 1);
  EXPECT_LT(clock.elapsed(), 1s);
}

TEST_F(RefusedRequests, ForCountsAndLinkTestsHoldUpNoSearch) {
  const GraphPtr graph = social_graph(1500);
  std::atomic<int> refusals = 0;
  serve(graph, {.dialect = "bluesky", .page_cap = 10, .intercept = [&](const mock::Request& asked) {
                  if (!asked.path.ends_with("getProfiles") && !asked.path.ends_with("ships"))
                    return MaybeReply();
                  ++refusals;
                  return MaybeReply(mock::Reply{429});
                }});
  options.concurrency = 1;
  prove_pairs(*graph, 5);
  EXPECT_GT(refusals, 0);
  EXPECT_LT(refusals, 45);
  EXPECT_LT(clock.elapsed(), 20s);
}

TEST_F(RefusedRequests, ThatGoOnShowTheServersWordsOnce) {
  const std::string page =
      "<!DOCTYPE html><html><head><style>" + std::string(300, 'x') +
      "</style></head><body><h1>The monthly\n allowance of my-secret is used up\x1b[2J</h1>";
  for (const std::string& body :
       {std::string(R"({"detail":"The monthly allowance of my-secret is used up"})"), page}) {
    serve_script(custom_api("[auth]\nstyle = 'bearer'"), [&](const mock::Request&) {
      return served() < 9 ? mock::Reply{429, {}, body} : empty_list();
    });
    options.store = dir.path(std::to_string(++stores));
    notices.clear();
    time_to_fetch("a", "my-secret");
    ASSERT_EQ(notices.size(), 1);
    EXPECT_THAT(notices[0], AllOf(HasSubstr("monthly allowance of [token] is used up"),
                                  Not(HasSubstr("\x1b"))));
  }
}

TEST_F(RefusedRequests, WithAProtectionsPageAreRetriedIfTheStatusSaysThatTheyMayPass) {
  for (const int status : {429, 503}) {
    std::atomic<int> requests = 0;
    serve_script(custom_api(), [&](const mock::Request&) {
      return ++requests <= 2 ? mock::Reply{status, {}, "<html><title>Just a moment</title></html>"}
                             : mock::Reply{.body = R"({"items":["b"]})"};
    });
    options.store = dir.path(std::to_string(status));
    reopen();
    EXPECT_THAT(fetch("a").ids, testing::ElementsAre("b")) << status;
    oracle->finish();
  }
}

TEST_F(RefusedRequests, ByABotProtectionNameItAndStoreNothing) {
  const std::string rules = "[[rules]]\nstatus = [403, 200]\nmeans = 'hidden'";
  for (const mock::Reply& challenge :
       {mock::Reply{403, {{"cf-mitigated", "challenge"}}, "<html></html>"},
        {202, {{"x-amzn-waf-action", "challenge"}}},
        {429, {{"x-vercel-mitigated", "challenge"}}},
        {200, {}, R"(<!doctype html><script id="anubis_challenge">{"items":[]}</script>)"}}) {
    serve_script(custom_api(rules), [&](const mock::Request&) { return challenge; });
    options.store = dir.path(std::to_string(++stores));
    reopen();
    EXPECT_EQ(fetch("a").stop, Stop::refused);
    EXPECT_THAT(oracle->failure(), AllOf(HasSubstr("in front of the server"),
                                         Not(HasSubstr("[auth]")), Not(HasSubstr("private"))));
    oracle->finish();
    EXPECT_EQ(served(), 1);
    EXPECT_EQ(from_store("SELECT count(*) FROM lists") + from_store("SELECT count(*) FROM lookups"),
              0);
  }
}

TEST_F(RefusedRequests, ByAFirewallForOneNodeSkipOnlyThatNode) {
  serve_script(custom_api(), [](const mock::Request& request) {
    return request.path == "/n/b" ? mock::Reply{403, {{"cf-mitigated", "challenge"}}}
                                  : mock::Reply{200, {}, R"({"items":["b","c"]})"};
  });
  fetch("a");
  EXPECT_EQ(fetch("b").state, ListState::failed);
  EXPECT_EQ(fetch("c").state, ListState::complete);
}

class RefusedBatches : public RefusedRequests {
 protected:
  /// Serves GitHub's API. `trouble` gets the number of users in a query, and may answer it.
  void serve_graphql(const std::function<MaybeReply(int)>& trouble) {
    by_rest = 0;
    serve(graph, {.dialect = "github",
                  .token = "secret",
                  .intercept = [this, trouble](const mock::Request& request) {
                    by_rest += static_cast<int>(request.method == "GET");
                    int users = 0;
                    while (request.body.find(fmt::format("n{}: user", users)) != std::string::npos)
                      ++users;
                    return users == 0 ? std::nullopt : trouble(users);
                  }});
  }

  /// Returns a reply in which every user is null, with an error of this type.
  static mock::Reply all_null(int users, const std::string& type) {
    std::string data;
    std::string errors;
    for (int i = 0; i < users; ++i) {
      const std::string alias = "\"n" + std::to_string(i) + "\"";
      data += (i == 0 ? "" : ",") + alias + ":null";
      errors += fmt::format(R"({}{{"type":"{}","path":[{}]}})", i == 0 ? "" : ",", type, alias);
    }
    return {200, {}, R"({"data":{)" + data + R"(},"errors":[)" + errors + "]}"};
  }

  GraphPtr graph = social_graph(800);
  std::atomic<int> by_rest = 0;
};

TEST_F(RefusedBatches, ThatTimeOutAreHalvedHoweverTheServerSaysSo) {
  const auto error = [](const std::string& text) {
    return mock::Reply{200, {}, R"({"data":null,"errors":[{"message":")" + text + "\"}]}"};
  };
  std::uint64_t usual = 0;
  for (const mock::Reply& timeout :
       {mock::Reply{502}, error("Something went wrong while executing your query."),
        error("Timeout on validation of query"), mock::Reply{524}, mock::Reply{500},
        mock::Reply{.delivery = mock::Delivery::reset}}) {
    serve_graphql([&](int users) { return users > 10 ? MaybeReply(timeout) : std::nullopt; });
    const std::uint64_t requests = prove_pairs(*graph, 12);
    if (usual == 0) usual = requests;
    EXPECT_EQ(by_rest, 0) << timeout.status << timeout.body;
    EXPECT_LE(requests, usual * 3 / 2 + 10) << timeout.status << timeout.body;
  }
}

TEST_F(RefusedBatches, ThatCanNeverWorkCostAboutAsMuchAsAnOutrightRefusal) {
  serve_graphql([](int) { return mock::Reply{403}; });
  const std::uint64_t outright = prove_pairs(*graph, 5);
  for (const std::string type : {"FORBIDDEN", "SOMETHING_NEW"}) {
    notices.clear();
    serve_graphql([&](int users) { return all_null(users, type); });
    EXPECT_LE(prove_pairs(*graph, 5), outright * 5 / 4) << type;
    EXPECT_LE(served() - by_rest, type == "FORBIDDEN" ? 1 : 4);
    EXPECT_THAT(notices, Contains(HasSubstr("[batch]")));
  }
}

}  // namespace
}  // namespace wormpath::test
