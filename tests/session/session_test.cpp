// Session through its public header, against the mock over HTTP and a real store.
#include "wormpath/session.hpp"

#include <atomic>
#include <filesystem>
#include <future>
#include <thread>

#include "support/program.hpp"
#include "wormpath/report.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class Sessions : public ProgramTest {
 protected:
  SessionOptions options_for_mock(std::uint64_t budget = unlimited) {
    return {.source = ApiOptions{.api = dialect,
                                 .base_url = server->url(),
                                 .store = dir.path("store.sqlite"),
                                 .rates = {"100000/1s"},
                                 .concurrency = 1,
                                 .budget = budget,
                                 .token = "",
                                 .contact = "tests@example.org"},
            .on_notice = [this](const std::string& text) { notices.push_back(text); }};
  }
  std::uint64_t served() const { return server->stats().requests; }

  std::vector<std::string> notices;
};

template <class Work>
std::string error_from(const Work& work, const Error::Spelling& spell = Error::as_flag) {
  try {
    work();
  } catch (const Error& error) {
    return error.worded(spell);
  }
  return "no error";
}

std::string in_brackets(std::string_view option) {
  return "[" + std::string(option) + "]";
}

/// An endless chain of numbers, on which a search for a distant one runs until it is stopped.
SessionOptions endless_chain() {
  return {.source = FunctionOptions{.list_of = [](const std::string& id, Direction) {
            const long number = std::stol(id);
            return FunctionReply{{std::to_string(number - 1), std::to_string(number + 1)}};
          }}};
}

void wait_for_requests(const Session& session, std::uint64_t requests) {
  while (session.activity().spend.requests < requests) std::this_thread::yield();
}

TEST_F(Sessions, ABudgetHoldsForOneCallAndCoversEverythingInIt) {
  serve(graph_of("a-b b-c c-d d-e e-f f-g x-y"), {.dialect = "github"});
  Session session(options_for_mock());
  const PathCall capped{.limits = {.budget = 1}, .avoid = {{"x"}}, .core = {"2", "d"}};
  Summary summary;
  int calls = 0;
  do {
    const std::uint64_t before = served();
    summary = session.path({"a", "g"}, capped).summary;
    EXPECT_EQ(summary.spend.requests, served() - before);
    EXPECT_LE(summary.spend.requests, 1);
  } while (summary.ending.outcome == Outcome::unfinished && ++calls < 3);
  EXPECT_EQ(summary.ending.stop, Stop::budget);
  EXPECT_TRUE(summary.ending.can_resume);

  const PathResult free = session.path({"a", "g"});
  EXPECT_EQ(free.summary.ending.outcome, Outcome::done);
  EXPECT_EQ(free.answered.value().answer.length(), 6);
  EXPECT_EQ(session.summary().spend.requests, served());
}

TEST_F(Sessions, TheBudgetOfTheSourceCoversAllCallsAndSurvivesForgetting) {
  serve(social_graph(500));
  Session session(options_for_mock(30));
  session.around("400", {.limits = {.budget = 10}, .hops = 3});
  EXPECT_EQ(served(), 10);
  EXPECT_TRUE(session.forget("400").was_stored);
  const NeighborhoodResult rest = session.around("0", {.limits = {.budget = 1000}, .hops = 3});
  EXPECT_EQ(rest.summary.spend.requests, 20);
  EXPECT_EQ(rest.summary.ending.stop, Stop::budget);
  EXPECT_EQ(served(), 30);
}

TEST_F(Sessions, AvoidingHoldsForOneCall) {
  serve(graph_of("a-b b-c"));
  Session session(options_for_mock());
  EXPECT_EQ(session.path({"a", "c"}, {.avoid = {{"b"}}}).summary.ending.outcome, Outcome::no_path);
  EXPECT_EQ(session.path({"a", "c"}).answered.value().answer.length(), 2);
  EXPECT_THAT(error_from([&] {
                session.path({"b", "c"}, {.avoid = {{"b"}}});
              }),
              HasSubstr("both asked about and avoided"));
  EXPECT_EQ(session.around("a", {.hops = 2}).graph.members.size(), 3);
}

TEST_F(Sessions, AnswersAreUndecidedUntilTheNamesToAvoidAreLookedUp) {
  serve(graph_of("a-b b-c a-x x-c"), {.dialect = "bluesky"});
  Session session(options_for_mock());
  const std::vector<Inquiry> pairs{{"a.example", "c.example"}, {"a.example", "x.example"}};
  const BatchResult result =
      session.batch(pairs, {{.limits = {.budget = 0}, .avoid = {{"b.example"}}}});
  ASSERT_EQ(result.answers.size(), 2);
  for (const InquiryResult& each : result.answers) {
    EXPECT_EQ(each.answer.status, Status::undecided);
    EXPECT_EQ(reason_for(each.answer), "budget");
    EXPECT_TRUE(each.answer.path.empty());
  }
  EXPECT_EQ(result.summary.ending.outcome, Outcome::unfinished);
}

TEST_F(Sessions, AmongTakesEachNameOnceAndHasALimit) {
  serve(graph_of("a-b b-c x-y"));
  Session session(options_for_mock());
  const BatchResult result = session.among(Words{"a", "c", "a", "x"});
  EXPECT_EQ(format_distances(result.distances.value()),
            "source,a,c,x\na,0,2,inf\nc,2,0,inf\nx,inf,inf,0\n");
  const BatchResult alone = session.among(Words{"a", "a"});
  EXPECT_TRUE(alone.answers.empty());
  EXPECT_EQ(alone.summary.ending.outcome, Outcome::done);

  Words many;
  for (std::size_t i = 0; i <= Session::max_names_among; ++i) many.push_back(std::to_string(i));
  EXPECT_THAT(error_from([&] { session.among(many); }), HasSubstr("up to 2,000 different names"));
}

TEST_F(Sessions, AMistakeInTheOptionsCreatesNoStore) {
  serve(graph_of("a-b"));
  Session session(options_for_mock());
  EXPECT_THAT(error_from([&] {
                session.path({"a", "b"}, {.core = {"6%"}});
              }),
              HasSubstr("--node-count"));
  EXPECT_THAT(error_from([&] {
                session.path({"a", "b"}, {.method = Method::e, .all_paths = true});
              }),
              HasSubstr("--all takes exact search"));
  EXPECT_FALSE(std::filesystem::exists(dir.path("store.sqlite")));
  EXPECT_EQ(session.summary().ending.outcome, Outcome::bad_input);
}

TEST_F(Sessions, SpellOptionsAsTheFrontEndAsksAndLeaveTheUsersTextAlone) {
  serve(graph_of("a-b b-c c-d"), {.dialect = "mastodon"});
  SessionOptions options = options_for_mock();
  options.spell = in_brackets;
  Session session(options);
  const std::string refusal = error_from(
      [&] {
        session.path({"https://elsewhere.example/what/is --this", "b"});
      },
      in_brackets);
  EXPECT_THAT(refusal, AllOf(HasSubstr("is --this"), Not(HasSubstr("--api"))));
  session.path({"nobody@elsewhere.example", "b"});
  EXPECT_THAT(notices, AllOf(Contains(HasSubstr("[base_url]")), Not(Contains(HasSubstr("--")))));
}

TEST_F(Sessions, ResultsOutliveTheSessionAndMakeReports) {
  serve(graph_of("a-b b-c"), {.dialect = "bluesky", .discreet = {"b"}});
  std::optional<Session> session(std::in_place, options_for_mock());
  const InquiryResult answered = session->path({"a.example", "c.example"}).answered.value();
  const NeighborhoodResult near = session->around("a.example");
  EXPECT_EQ(session->close().outcome, Outcome::done);
  EXPECT_THAT(error_from([&] { session->status(); }), HasSubstr("closed"));
  session.reset();

  EXPECT_EQ(format_answer(answered, Format::text),
            "a.example > b.example > c.example  (2 hops, shortest)\n");
  for (const Report& report : {path_report(answered), neighborhood_report(near)}) {
    EXPECT_THAT(report.html, AllOf(HasSubstr(">a.example<"), HasSubstr(">unnamed 1<"),
                                   Not(HasSubstr("b.example"))));
  }
}

TEST_F(Sessions, CompleteOnlyTheProfilesOfTheirOwnResults) {
  serve(graph_of("a-b b-c"), {.dialect = "bluesky"});
  Session session(options_for_mock());
  const InquiryResult answered = session.path({"a.example", "c.example"}).answered.value();
  const std::vector<Node> middle{answered.answer.path.at(1)};
  const People::Table outdated{{middle[0], Person{middle[0], "did:plc:x", "x.example"}}};
  const std::uint64_t origin = answered.people.origin();
  EXPECT_EQ(session.complete_profiles({outdated, origin}, middle).people.at(middle[0]).name,
            "b.example");
  EXPECT_EQ(session.complete_profiles({outdated, origin + 1}, middle).people.at(middle[0]).name,
            "x.example");
}

TEST(SessionSummaries, CountACallThatAnExceptionOfTheCallerEnded) {
  Session session(
      {.source = FunctionOptions{.list_of = [](const std::string&, Direction) -> FunctionReply {
         throw std::out_of_range("the caller's own");
       }}});
  EXPECT_THROW(session.path({"a", "b"}), std::out_of_range);
  EXPECT_EQ(session.summary().spend.requests, 1);
  EXPECT_EQ(session.summary().ending.outcome, Outcome::bad_input);
}

TEST_F(Sessions, TheLastActivityOfAPathIsCompleteAndHasItsSpend) {
  Activity last;
  Session session({.source = GraphSource{dir.write("g.txt", "a b\nb c\nc d\n")},
                   .on_activity = [&](const Activity& activity) { last = activity; }});
  const std::uint64_t requests = session.path({"a", "d"}).summary.spend.requests;
  EXPECT_GT(requests, 0);
  EXPECT_EQ(std::tuple(last.done, last.total, last.spend.requests), std::tuple(1, 1, requests));
}

TEST(SessionThreads, ClosingCanBeInterruptedWhileACallIsStuckInTheCallersFunction) {
  std::promise<void> entered;
  std::promise<void> may_return;
  const std::thread::id closer = std::this_thread::get_id();
  std::atomic<bool> is_impatient = true;
  Session session(
      {.source = FunctionOptions{.list_of =
                                     [&](const std::string&, Direction) {
                                       entered.set_value();
                                       may_return.get_future().wait();
                                       return FunctionReply{};
                                     }},
       .interrupted = [&] { return is_impatient && std::this_thread::get_id() == closer; }});
  auto stuck = std::async(std::launch::async, [&] { return session.around("a"); });
  entered.get_future().wait();
  EXPECT_EQ(session.close().outcome, Outcome::interrupted);
  is_impatient = false;
  may_return.set_value();
  EXPECT_EQ(session.close().outcome, Outcome::done);
  EXPECT_EQ(stuck.get().summary.spend.requests, 1);
}

TEST(SessionThreads, ACallCanBeWatchedAndCancelledWhileAnotherWaitsForItsTurn) {
  Session session(endless_chain());
  std::stop_source running;
  auto endless = std::async(std::launch::async, [&] {
    return session.path({"0", "1000000000"}, {.limits = {.cancel = running.get_token()}});
  });
  wait_for_requests(session, 5);

  std::stop_source waiting;
  waiting.request_stop();
  const PathResult never_started = session.path({"0", "1"}, {{.cancel = waiting.get_token()}});
  EXPECT_EQ(never_started.summary.ending.outcome, Outcome::interrupted);
  EXPECT_FALSE(never_started.answered);
  wait_for_requests(session, session.activity().spend.requests + 5);

  auto next = std::async(std::launch::async, [&] { return session.path({"0", "3"}); });
  running.request_stop();
  EXPECT_EQ(endless.get().summary.ending.outcome, Outcome::interrupted);
  EXPECT_EQ(next.get().answered.value().answer.length(), 3);
}

TEST(SessionThreads, ClosingInterruptsTheRunningCall) {
  Session session(endless_chain());
  auto endless = std::async(std::launch::async, [&] { return session.path({"0", "1000000000"}); });
  wait_for_requests(session, 5);
  EXPECT_EQ(session.close().outcome, Outcome::done);
  EXPECT_EQ(endless.get().summary.ending.outcome, Outcome::interrupted);
}

TEST(SessionThreads, CallsTakeTurnsAndTheirSpendsAddUp) {
  Session session(endless_chain());
  std::vector<std::future<PathResult>> calls;
  calls.reserve(6);
  for (int target = 10; target < 16; ++target) {
    calls.push_back(std::async(std::launch::async, [&session, target] {
      return session.path({"0", std::to_string(target)});
    }));
  }
  std::uint64_t requests = 0;
  for (std::size_t i = 0; i < calls.size(); ++i) {
    const PathResult result = calls[i].get();
    EXPECT_EQ(result.answered.value().answer.length(), 10 + i);
    requests += result.summary.spend.requests;
  }
  EXPECT_EQ(session.summary().spend.requests, requests);
}

TEST(SessionThreads, ACallFromInsideACallbackIsAnErrorAndNotADeadlock) {
  Session session(endless_chain());
  const std::vector<Inquiry> pairs{{"1", "2"}};
  std::string error;
  session.batch(pairs, {.on_answer = [&](const InquiryResult&) {
                  error = error_from([&] { session.close(); });
                }});
  EXPECT_THAT(error, HasSubstr("own callbacks"));
  EXPECT_EQ(session.path({"1", "3"}).summary.ending.outcome, Outcome::done);
}

}  // namespace
}  // namespace wormpath::test
