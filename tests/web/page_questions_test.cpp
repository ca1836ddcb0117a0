// How the page's server runs questions: caps, stops, tabs, quota and the steps that it offers.
#include <gmock/gmock.h>

#include <atomic>
#include <list>

#include "web/page_client.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class PageQuestions : public PageTest {
 protected:
  void SetUp() override { serve(short_and_long_paths()); }

  const Json near = path("a", "c");
  const Json far = path("0", "30");
};

TEST_F(PageQuestions, AnAnswerHasItsPathItsSentenceAndItsFiles) {
  PageTab tab = start();
  const Json state = tab.ask(near);
  EXPECT_EQ(state["phase"], "done");
  EXPECT_EQ(labels(state), (Words{"a", "b", "c"}));
  EXPECT_EQ(state["result"]["exact"], true);
  EXPECT_EQ(state["requests"], served());
  EXPECT_EQ(state["next"].size(), 0U);
  EXPECT_THAT(state["result"]["sentence"].get<std::string>(), HasSubstr("2 hops"));
  EXPECT_THAT(state["result"]["report"]["figures"][0]["svg"].get<std::string>(),
              testing::AllOf(HasSubstr("data-node"), Not(HasSubstr("style"))));
  const std::size_t before = served();
  EXPECT_THAT(tab.download(state, "report.html"), HasSubstr("From a to c"));
  EXPECT_THAT(tab.download(state, "picture.svg"), HasSubstr("<svg"));
  EXPECT_THAT(tab.download(state, "answer.csv"), HasSubstr("a,c,found,a > b > c,2"));
  EXPECT_EQ(served(), before);
}

TEST_F(PageQuestions, ContinuingPastTheCapWastesNoRequest) {
  PageTab tab = start();
  Json state = tab.ask(with(far, {{"cap", 4}}));
  EXPECT_EQ(state["phase"], "stopped");
  EXPECT_EQ(served(), 4U);
  EXPECT_GT(state["result"]["lower_bound"], 1);
  state = tab.follow(far, state["next"][0]);
  EXPECT_EQ(served(), 8U);
  state = tab.follow(far, state["next"][1]);
  EXPECT_EQ(state["result"]["length"], 30);
  EXPECT_EQ(state["requests"], served());
  EXPECT_EQ(server->stats().repeats, 0U);
}

TEST_F(PageQuestions, BackAndReloadCostNoRequestAlsoAfterARestart) {
  PageTab tab = start();
  tab.ask(near);
  tab.ask(with(far, {{"cap", 4}}));
  const std::size_t before = served();
  EXPECT_EQ(tab.ask(far)["phase"], "stopped");
  for (int run = 0; run < 2; ++run, tab = start()) {
    EXPECT_EQ(tab.ask(with(near, {{"start", "show"}}))["phase"], "done");
    const Json unfinished = tab.ask(with(far, {{"start", "show"}}));
    EXPECT_EQ(unfinished["phase"], "stopped");
    EXPECT_EQ(unfinished["next"][0]["label"], "Continue");
  }
  EXPECT_EQ(tab.ask(near)["phase"], "done");
  EXPECT_EQ(served(), before);
}

TEST_F(PageQuestions, TheBudgetCapsTheWholeRunAndARestartGoesOn) {
  ApiOptions options = api_options();
  options.budget = 20;
  PageTab tab = start(options);
  tab.ask(near);
  const Json state = tab.ask(far);
  EXPECT_EQ(state["phase"], "stopped");
  EXPECT_EQ(state["next"].size(), 0U);
  EXPECT_EQ(state["allowance"]["budget_left"], 0);
  EXPECT_THAT(state["message"].get<std::string>(), HasSubstr("start it again"));
  EXPECT_THAT(tab.post("/api/path", {{"source", "0"}, {"target", "30"}})["explanation"].dump(),
              HasSubstr("raise --budget"));
  EXPECT_EQ(served(), 20U);
  EXPECT_EQ(start(options).ask(far)["result"]["length"], 30);
}

TEST_F(PageQuestions, AWaitForQuotaIsShownAndStopLosesNothing) {
  PageTab tab = start_with_quota(6);
  Json state = tab.poll_until(tab.submit(far), waits_for_quota);
  state = tab.poll_until(state, [](const Json& each) { return each["requests"] == 6; });
  EXPECT_GT(state["progress"]["lower_bound"], 1);
  EXPECT_EQ(state["allowance"]["quota_left"], 0);
  state = tab.stop(state);
  EXPECT_EQ(state["phase"], "stopped");
  EXPECT_GT(state["result"]["lower_bound"], 1);
  EXPECT_EQ(start().ask(far)["result"]["length"], 30);
  EXPECT_EQ(server->stats().repeats, 0U);
}

TEST_F(PageQuestions, TheStoreAnswersWhileAnotherQuestionWaitsForQuota) {
  PageTab first = start_with_quota(6);
  PageTab second(page->address(), "second");
  first.ask(near);
  const Json waiting = first.poll_until(first.submit(far), waits_for_quota);
  EXPECT_EQ(labels(second.ask(path("c", "a"))), (Words{"c", "b", "a"}));
  EXPECT_EQ(second.post("/api/path", {{"source", "b"}, {"target", "c"}})["length"], 1);
  EXPECT_EQ(second.post("/api/complete", {{"text", "b"}})["people"][0]["name"], "b");
  first.poll_until(waiting, waits_for_quota);

  const Json behind = second.poll_until(second.submit(path("10", "20")), [&](const Json& each) {
    return each["phase"] == "queued" && waits_for_quota(first.poll(waiting));
  });
  EXPECT_THAT(behind["message"].get<std::string>(), HasSubstr("another question"));
  EXPECT_EQ(second.stop(behind)["phase"], "stopped");
  first.poll_until(waiting, waits_for_quota);
}

TEST_F(PageQuestions, TheStoreAnswersWhileAnotherQuestionWaitsForAStalledReply) {
  std::atomic<bool> is_slow = false;
  std::atomic<bool> was_slow = false;
  serve(short_and_long_paths(), {.intercept = [&](const mock::Request& request) {
          if (request.path.find("/5/") != std::string::npos && !was_slow.exchange(true))
            is_slow = true;
          wait_until([&] { return !is_slow; });
          return std::nullopt;
        }});
  PageTab tab = start();
  tab.ask(near);
  const Json fetching = tab.submit(far);
  wait_until([&] { return is_slow.load(); });
  EXPECT_EQ(tab.ask(path("c", "a"))["result"]["length"], 2);
  is_slow = false;
  EXPECT_EQ(tab.settle(fetching)["result"]["length"], 30);
  EXPECT_LE(server->stats().repeats, server->stats().max_in_flight);
  page.reset();
  session.reset();
}

TEST_F(PageQuestions, AQuestionOfTwoTabsRunsUntilBothHaveStoppedIt) {
  PageTab first = start_with_quota(2);
  PageTab second(page->address(), "second");
  const Json state = first.poll_until(first.submit(far), waits_for_quota);
  EXPECT_EQ(second.submit(far)["id"], state["id"]);
  EXPECT_THAT(first.stop(state)["message"].get<std::string>(), HasSubstr("Another tab"));
  EXPECT_EQ(second.poll(state)["phase"], "running");
  EXPECT_THAT(second.stop(state)["message"].get<std::string>(), Not(HasSubstr("Another tab")));
}

TEST_F(PageQuestions, AClosedTabStopsSpendingAndABackgroundTabDoesNot) {
  PageTab tab = start_with_quota(2);
  PageTab other(page->address(), "other");
  // Any new question makes the server check its watchers at once.
  int checks = 0;
  const auto pass_time = [&](int seconds) {
    clock_offset = clock_offset.load() + std::chrono::seconds(seconds);
    other.ask(with(path("a", std::to_string(++checks)), {{"start", "show"}}));
  };
  const Json state = tab.poll_until(tab.submit(far), waits_for_quota);
  pass_time(65);
  tab.poll_until(tab.poll(state), waits_for_quota);
  pass_time(120);
  EXPECT_THAT(tab.settle(state)["message"].get<std::string>(), HasSubstr("no tab"));

  tab.poll_until(tab.submit(with(far, {{"start", "continue"}})), waits_for_quota);
  tab.post(PageTab::route(state) + "/leave", Json::object());
  pass_time(5);
  EXPECT_EQ(tab.settle(state)["phase"], "stopped");
}

TEST_F(PageQuestions, WaitingScriptsAndIdleConnectionsHoldUpNothing) {
  PageTab tab = start_with_quota(6);
  tab.ask(near);
  std::list<RawConnection> connections;
  for (int i = 0; i < 40; ++i) {
    connections.emplace_back(tab.port);
    connections.emplace_back(tab.port).send(
        PageTab::request("POST /api/path", tab.credentials(), R"({"source":"0","target":"30"})"));
  }
  wait_until([&] { return served() == 6; });
  EXPECT_EQ(tab.call("GET /api/status").status, 200);
  EXPECT_EQ(tab.ask(path("c", "a"))["result"]["length"], 2);

  // Once the scripts have hung up, they are no longer ahead of a new question.
  connections.clear();
  tab.poll_until(tab.submit(path("10", "20")), waits_for_quota);
}

TEST_F(PageQuestions, OldResultsAreEvictedAndComeBackFromTheStore) {
  PageTab tab = start();
  const Json first = tab.ask(near);
  const std::size_t before = served();
  int asked = 0;
  do {
    ASSERT_LT(++asked, 1000);
    tab.ask(with(path("a", "x" + std::to_string(asked)), {{"start", "show"}}));
  } while (tab.poll(first).contains("phase"));
  EXPECT_EQ(tab.poll(first)["code"], "question_gone");
  EXPECT_EQ(tab.ask(with(near, {{"start", "show"}}))["result"]["length"], 2);
  EXPECT_EQ(served(), before);
}

TEST_F(PageQuestions, ContinueSeesWhatAnotherProcessHasFetched) {
  PageTab tab = start();
  const Json state = tab.ask(with(far, {{"cap", 4}}));
  EXPECT_EQ(run(Words{"path", "0", "30"} + api()).exit, 0);
  const std::size_t before = served();
  EXPECT_EQ(tab.follow(far, state["next"][0])["result"]["length"], 30);
  EXPECT_EQ(served(), before);
}

TEST_F(PageQuestions, TryAgainWorksOnceTheServiceDoes) {
  std::atomic<bool> is_refusing = true;
  serve(short_and_long_paths(), {.intercept = [&](const mock::Request&) {
          return is_refusing ? std::optional(mock::Reply{401}) : std::nullopt;
        }});
  PageTab tab = start();
  const Json failed = tab.ask(near);
  EXPECT_EQ(failed["phase"], "failed");
  is_refusing = false;
  EXPECT_EQ(tab.follow(near, failed["next"][0])["result"]["length"], 2);

  // A script in a loop does not send a refused token again and again.
  const auto status = [&] {
    return tab.call("POST /api/path", R"({"source":"0","target":"1"})").status;
  };
  is_refusing = true;
  EXPECT_EQ(status(), 502);
  const std::size_t before = served();
  EXPECT_EQ(status(), 502);
  EXPECT_EQ(served(), before);
  is_refusing = false;
  clock_offset = std::chrono::minutes(1);
  EXPECT_EQ(status(), 200);
  page.reset();
  session.reset();
}

TEST_F(PageQuestions, TheStepsAfterNoPathFindOne) {
  serve(graph_of("a-b b-c c-b", Edges::directed), {.dialect = "bluesky"});
  PageTab tab = start();
  const Json mutual = path("a.example", "c.example");
  const Json state = tab.ask(mutual);
  EXPECT_EQ(state["result"]["status"], "no_path");
  EXPECT_THAT(state["result"]["why"].get<std::string>(), Not(HasSubstr("--")));
  EXPECT_EQ(tab.follow(mutual, state["next"][0])["result"]["length"], 2);

  const Json without = with(mutual, {{"edges", "either"}, {"avoid", {"b.example"}}});
  EXPECT_EQ(tab.follow(without, tab.ask(without)["next"][0])["result"]["length"], 2);
}

TEST_F(PageQuestions, TheStepAroundAHiddenListGivesAProof) {
  serve(graph_of("a-1 1-2 2-3 3-4 4-z a-x z-y"), {.hidden = {"x", "y"}});
  PageTab tab = start();
  const Json state = tab.ask(path("a", "z"));
  EXPECT_EQ(state["result"]["exact"], false);
  EXPECT_THAT(state["result"]["why"].get<std::string>(), HasSubstr("hidden"));
  EXPECT_EQ(tab.follow(path("a", "z"), state["next"][0])["result"]["exact"], true);
}

TEST_F(PageQuestions, BadInputFailsWithItsCause) {
  PageTab tab = start();
  const Json state = tab.ask(with(near, {{"avoid", {"a"}}}));
  EXPECT_EQ(state["phase"], "failed");
  EXPECT_THAT(state["message"].get<std::string>(), HasSubstr("leave it out of “Without”"));
  EXPECT_EQ(tab.ask(path("a", "nobody"))["result"]["missing"], "target");
}

TEST_F(PageQuestions, TheKeyOfAPersonWorksOnEveryService) {
  for (const char* name :
       {"mock", "bluesky", "mastodon", "github", "gitea", "mediawiki", "steam"}) {
    SCOPED_TRACE(name);
    page.reset();
    session.reset();
    serve(graph_of("1-2 2-3 1-4 4-5 5-3"), {.dialect = name});
    ApiOptions options = api_options();
    options.store = dir.path(name);
    options.rates = {"1000/1s"};
    options.token = "token";
    PageTab tab = start(options);
    EXPECT_EQ(tab.call("GET /api/status").json()["can_study_everyone"],
              dialect != "mastodon" && dialect != "steam");
    const Json question = path(server->name_of(0), server->name_of(2));
    const Json middle = tab.ask(question)["result"]["path"][1];
    EXPECT_EQ(tab.post("/api/person", {{"key", middle["key"]}})["person"], middle);
    const Json detour = tab.ask(with(question, {{"avoid", {middle["key"]}}}));
    EXPECT_EQ(detour["result"]["length"], 3);
    EXPECT_EQ(detour["avoided"][0], middle);
    const Json offered = tab.post("/api/complete", {{"text", middle["label"]}})["people"][0];
    EXPECT_EQ(tab.ask(path(server->name_of(0), offered["name"]))["result"]["length"], 1);
  }
}

class PageStudies : public PageTest {};

TEST_F(PageStudies, AStudyOfPastedNamesSurvivesARestartOnceTheyArePastedAgain) {
  serve(short_and_long_paths());
  PageTab tab = start();
  const std::string names = "0\n1\n3\n";
  const Json study{{"kind", "separation"},
                   {"groups", {tab.call("POST /api/groups", names).json()["id"]}}};
  const Json figures = tab.ask(study)["result"]["figures"][0];
  EXPECT_EQ(figures["mean_hops"]["value"], 2.0);
  EXPECT_EQ(figures["census"], true);
  const std::size_t before = served();

  tab = start();
  EXPECT_EQ(tab.submit(study)["code"], "group_gone");
  tab.call("POST /api/groups", names);
  EXPECT_EQ(tab.ask(with(study, {{"start", "show"}}))["result"]["figures"][0], figures);
  EXPECT_EQ(served(), before);
}

TEST_F(PageStudies, ARosterOnAGraphHasAFigureForEachTwoGroupsAndItsBrokers) {
  PageTab tab = start(GraphSource{dir.write("edges.txt", "a b\nb m\nm c\nc d\n")}, "edges.txt");
  const std::string roster = "name,party\na,left\nb,left\nc,right\nd,right\n";
  const Json upload = tab.call("POST /api/groups?name=r.csv&group_by=party", roster).json();
  EXPECT_EQ(upload["columns"], (Json{"name", "party"}));
  const Json groups{{"groups", {upload["id"]}}};
  EXPECT_EQ(tab.ask(with(groups, {{"kind", "separation"}}))["result"]["figures"].size(), 3U);
  const Json brokers = tab.ask(with(groups, {{"kind", "brokers"}}));
  EXPECT_EQ(brokers["result"]["brokers"][0]["person"]["label"], "m");
  EXPECT_THAT(tab.download(brokers, "answer.csv"), HasSubstr("m,"));
}

TEST_F(PageStudies, AStudyStopsAtItsCapAndContinues) {
  serve(short_and_long_paths());
  PageTab tab = start();
  const std::string names = "0\n10\n20\n30\n";
  const Json study{{"kind", "separation"},
                   {"groups", {tab.call("POST /api/groups", names).json()["id"]}},
                   {"precision", 0}};
  const Json stopped = tab.ask(with(study, {{"cap", 10}}));
  ASSERT_EQ(stopped["phase"], "stopped");
  EXPECT_LE(served(), 10U);
  EXPECT_EQ(tab.follow(study, stopped["next"][1])["result"]["census"], true);
  EXPECT_EQ(server->stats().repeats, 0U);
}

}  // namespace
}  // namespace wormpath::test
