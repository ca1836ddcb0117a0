// A Session that stays open for many questions: its quota, its edges, its turns and its memory, and
// other processes on its store.
#include <algorithm>
#include <atomic>
#include <future>
#include <set>
#include <thread>

#include "http/clock.hpp"
#include "session/call_queue.hpp"
#include "store/sqlite.hpp"
#include "support/session_fixture.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr const char* one_way_links = "a-b b-a b-c c-b c-d d-c a-x x-d d-a";

std::size_t hops_under(Session& session, std::optional<Edges> edges,
                       std::optional<std::uint64_t> budget = {}) {
  const PathResult result = session.path({"a", "d"}, {{.budget = budget, .edges = edges}});
  EXPECT_TRUE(result.answered.value().answer.exact());
  if (edges) {
    EXPECT_EQ(result.circumstances->reading, edges);
  }
  return result.answered.value().answer.length();
}

class LongLived : public SessionTest {};

TEST_F(LongLived, QuotaAndBudgetCanBeReadDuringACallAndFollowOtherProcesses) {
  serve(graph_of(grid_links(10, 10)));
  ApiOptions options = api_options();
  options.rates = {"5/1h"};
  options.budget = 100;
  Session session({options});
  EXPECT_EQ(session.remaining().quota, 5);
  Session({options}).around(server->name_of(0), {{.budget = 2}, 2});
  Remaining left = session.remaining();
  EXPECT_EQ(left.quota, 3);
  EXPECT_EQ(left.budget, 100);
  EXPECT_EQ(left.wait.count(), 0);

  PathWaitingForQuota path(session, {server->name_of(0), server->name_of(99)});
  left = session.remaining();
  EXPECT_EQ(left.quota, 0);
  EXPECT_EQ(left.spent, 3);
  EXPECT_EQ(left.budget, 97);
  EXPECT_EQ(left.quotas.at(0).rate, "5/1h");
  EXPECT_TRUE(path.cancel().summary.ending.can_resume);
  EXPECT_GT(session.remaining().wait, std::chrono::minutes(30));

  Database(options.store, Database::Access::read_write)
      .run("UPDATE requests SET sent = sent - ?", Duration(std::chrono::hours(1)).count());
  EXPECT_EQ(session.remaining().quota, 5);
  EXPECT_EQ(session.remaining().wait.count(), 0);
}

TEST_F(LongLived, EdgesHoldForOneCallAndShareTheStoreAndTheBudget) {
  for (const char* service : {"mastodon", "github", "gitea"}) {
    serve(graph_of(one_way_links, Edges::directed), {.dialect = service, .keep_log = true});
    ApiOptions options = api_options();
    options.store = dir.path(service);
    options.edges = Edges::mutual;
    Session session({options});
    EXPECT_EQ(session.abilities().edges.size(), 3);
    for (const std::uint64_t budget : {unlimited, std::uint64_t{0}}) {
      EXPECT_EQ(hops_under(session, Edges::directed, budget), 2) << service;
      EXPECT_EQ(hops_under(session, {}, budget), 3) << service;
      EXPECT_EQ(hops_under(session, Edges::either, budget), 1) << service;
    }
    EXPECT_EQ(session.summary().spend.requests, served());
    std::set<std::string> lists;
    for (const mock::LogEntry& entry : server->log()) {
      const bool is_list = entry.target.find('?') != std::string::npos;
      EXPECT_TRUE(!is_list || lists.insert(entry.target).second) << entry.target;
    }
  }
}

TEST_F(LongLived, EveryChoiceOfEdgesGivesTrueAnswersInAnyOrder) {
  const Links links = random_links(40, 130, 3);
  const GraphPtr directed = graph_of(links, Edges::directed);
  serve(directed, {.dialect = "mastodon"});
  for (const std::size_t memory : {std::size_t{1}, SessionOptions{}.cache_memory}) {
    ApiOptions options = api_options();
    options.store = dir.path(std::to_string(memory));
    Session session({.source = options, .cache_memory = memory});
    int turn = 0;
    for (const Inquiry& pair : random_pairs(*directed, 15, 1)) {
      const auto edges = static_cast<Edges>(++turn % 3);
      const Answer answer = session.path({"u" + pair.source, "u" + pair.target}, {{.edges = edges}})
                                .answered.value()
                                .answer;
      EXPECT_EQ(answer.exact() ? std::optional(answer.length()) : std::nullopt,
                distance(*graph_of(links, edges), pair));
    }
  }
}

TEST_F(LongLived, AGraphOffersOtherEdgesIfItHasOneWayLinks) {
  const std::string file = write_graph(*graph_of(one_way_links, Edges::directed));
  for (const Edges own : {Edges::either, Edges::directed}) {
    Session session({GraphSource{file, {.edges = own, .budget = 40}}});
    EXPECT_EQ(session.abilities().edges.size(), 3);
    for (const std::uint64_t budget : {unlimited, std::uint64_t{0}}) {
      EXPECT_EQ(hops_under(session, Edges::mutual, budget), 3);
      EXPECT_EQ(hops_under(session, Edges::directed, budget), 2);
      EXPECT_EQ(hops_under(session, Edges::either, budget), 1);
    }
    EXPECT_EQ(session.remaining().budget, 40 - session.summary().spend.requests);
  }
  Session capped({GraphSource{file, {.budget = 2}}});
  for (const Edges edges : {Edges::either, Edges::mutual, Edges::directed})
    capped.path({"a", "d"}, {{.edges = edges}});
  EXPECT_EQ(capped.summary().spend.requests, 2);

  Session both_ways({GraphSource{dir.write("both.txt", "a d\nd a\n")}});
  EXPECT_THAT(both_ways.abilities().edges, IsEmpty());
  EXPECT_FALSE(
      both_ways.path({"a", "d"}, {{.edges = Edges::directed}}).circumstances->traits.directed);
}

TEST_F(LongLived, EdgesThatASourceCannotGiveAreAnError) {
  Session session({FunctionOptions{
      .list_of = [](const std::string&, Direction) { return FunctionReply{{"d"}}; },
      .directed = true}});
  EXPECT_THAT(session.abilities().edges, ElementsAre(Edges::directed));
  EXPECT_THAT([&] { hops_under(session, Edges::mutual); },
              testing::ThrowsMessage<Error>(HasSubstr("--edges directed")));
  EXPECT_EQ(hops_under(session, Edges::directed), 1);
}

TEST(CallQueues, ServeCallsInTheOrderOfTheirArrival) {
  CallQueue queue;
  CallQueue::Turn first = queue.try_turn();
  std::vector<int> order;
  std::vector<std::jthread> threads;
  std::atomic<int> waiting = 0;
  for (int call = 0; call < 6; ++call) {
    threads.emplace_back([&, call] {
      const auto gives_up = [&] {
        int earlier = call;
        waiting.compare_exchange_strong(earlier, call + 1);
        return call == 2;
      };
      if (const CallQueue::Turn turn = queue.wait_for_turn(gives_up)) order.push_back(call);
    });
    while (waiting <= call) std::this_thread::yield();
  }
  first.reset();
  const CallQueue::Turn last = queue.wait_for_turn([] { return false; });
  EXPECT_THAT(order, ElementsAre(0, 1, 3, 4, 5));
}

TEST_F(LongLived, ACallsOwnListenerSeesThatCallAloneWithItsBestPathAndBound) {
  for (const char* service : {"mock", "bluesky"}) {
    for (const bool all_paths : {false, true}) {
      const GraphPtr graph = graph_of("a-b b-c c-d d-e e-f f-g a-p p-q q-r r-s s-g");
      serve(graph, {.dialect = service});
      const auto name = [&](const char* id) { return server->name_of(*graph->ids.find(id)); };
      ApiOptions options = api_options();
      options.store = dir.path(service + std::to_string(server->port()));
      Session session({options});
      session.path({name("a"), name("g")}, {.avoid = {{name("p"), name("s")}}});
      std::vector<Activity> seen;
      const PathResult result = session.path(
          {name("a"), name("g")},
          {.limits = {.on_activity = [&](const Activity& now) { seen.push_back(now); }},
           .all_paths = all_paths});
      EXPECT_EQ(seen.front().spend.requests, 0);
      EXPECT_FALSE(seen.front().lower_bound);
      EXPECT_EQ(seen.back().spend.requests, result.summary.spend.requests);
      EXPECT_TRUE(std::ranges::any_of(seen, [](const Activity& now) {
        return now.best_path.size() == 7 && now.lower_bound;
      })) << service;
      for (const Activity& now : seen) EXPECT_LE(now.lower_bound.value_or(0), 5);
      const std::size_t count = seen.size();
      session.path({name("b"), name("q")});
      EXPECT_EQ(seen.size(), count);
    }
  }
}

TEST_F(LongLived, TheBoundRisesDuringASearchOfWholeLists) {
  serve(graph_of("a-b b-c c-d d-e e-f f-g"));
  std::set<std::uint32_t> bounds;
  const auto note = [&](const Activity& now) { bounds.insert(now.lower_bound.value_or(1)); };
  Session({api_options()}).path({"a", "g"}, {{.on_activity = note}});
  EXPECT_GE(bounds.size(), 4);
}

TEST_F(LongLived, ABudgetOfZeroAnswersAsTheStoreDoesOffline) {
  const GraphPtr graph = social_graph(300);
  serve(graph, {.dialect = "mastodon"});
  Session session({.source = api_options(), .cache_memory = 1});
  session.around("u0", {{.budget = 40}, 2});
  ApiOptions offline = api_options();
  offline.offline = true;
  Session reader({offline});
  for (const Inquiry& ids : random_pairs(*graph, 30, 1)) {
    const Inquiry pair{"u" + ids.source, "u" + ids.target};
    const PathResult result = session.path(pair, {{.budget = 0}});
    const PathResult expected = reader.path(pair);
    const Answer& answer = result.answered.value().answer;
    EXPECT_EQ(answer.length(), expected.answered.value().answer.length());
    EXPECT_EQ(answer.lower_bound, expected.answered.value().answer.lower_bound);
    EXPECT_EQ(result.summary.ending.outcome, expected.summary.ending.outcome);
    if (answer.exact()) continue;
    EXPECT_EQ(answer.stop, Stop::budget);
    EXPECT_EQ(result.circumstances->budget_advice(), "raise --budget");
  }
  EXPECT_EQ(served(), 40);
}

TEST_F(LongLived, AWaitForAnotherProgramsLockCanBeCancelled) {
  std::optional<Database> other;
  std::optional<Transaction> lock;
  std::stop_source stop;
  std::promise<void> is_locked;
  serve(graph_of("a-b b-c"), {.intercept = [&](const mock::Request&) {
          if (stop.stop_requested()) return std::optional<mock::Reply>();
          lock.emplace(other.emplace(dir.path("store.sqlite"), Database::Access::read_write));
          stop.request_stop();
          is_locked.set_value();
          return std::optional<mock::Reply>();
        }});
  Session session({api_options()});
  EXPECT_EQ(session.path({"a", "c"}, {{.cancel = stop.get_token()}}).summary.ending.outcome,
            Outcome::interrupted);
  is_locked.get_future().wait();
  EXPECT_THAT(session.complete_name("z"), IsEmpty());
  EXPECT_EQ(session.remaining().spent, 1);
  lock.reset();
  EXPECT_EQ(session.path({"a", "c"}).answered.value().answer.length(), 2);
}

TEST_F(LongLived, OpeningAgainRetriesAnApiThatHasFailed) {
  std::atomic<bool> refuses = true;
  serve(graph_of("a-b b-c"), {.intercept = [&](const mock::Request&) {
          return refuses ? std::optional(mock::Reply{401}) : std::nullopt;
        }});
  Session session({api_options()});
  EXPECT_EQ(session.path({"a", "c"}).summary.ending.outcome, Outcome::api_failed);
  refuses = false;
  EXPECT_EQ(session.path({"a", "c"}).summary.ending.outcome, Outcome::api_failed);
  session.open();
  EXPECT_EQ(session.path({"a", "c"}).summary.ending.outcome, Outcome::done);
  EXPECT_EQ(session.remaining().spent, served());
}

TEST_F(LongLived, UsesWhatAnotherProcessHasFetched) {
  const GraphPtr graph = social_graph(200);
  for (const char* service : {"mock", "mastodon"}) {
    for (const std::size_t memory : {std::size_t{20'000}, SessionOptions{}.cache_memory}) {
      serve(graph, {.dialect = service});
      ApiOptions options = api_options();
      options.store = dir.path(service + std::to_string(memory));
      Session session({.source = options, .cache_memory = memory});
      Session crawler({options});
      for (const Inquiry& ids : random_pairs(*graph, 5, 2, true)) {
        const Inquiry pair{server->name_of(*graph->ids.find(ids.source)),
                           server->name_of(*graph->ids.find(ids.target))};
        session.path(pair, {{.budget = 2}});
        crawler.path({pair.target, pair.source});
        EXPECT_TRUE(session.path(pair, {{.budget = 0}}).answered.value().answer.exact()) << service;
        const PathResult result = session.path(pair);
        EXPECT_EQ(result.summary.spend.requests, 0) << service;
        EXPECT_EQ(result.answered.value().answer.length(), distance(*graph, ids));
      }
    }
  }
}

TEST_F(LongLived, LearnsTheStatesThatAnotherProcessHasStoredEvenDuringACall) {
  serve(graph_of("a-s s-c a-x x-y y-c"), {.dialect = "mastodon", .bystanders = {"s"}});
  Session session({api_options()});
  bool has_crawled = false;
  const auto crawl_once = [&](const Activity& now) {
    if (now.stage.empty() || std::exchange(has_crawled, true)) return;
    for (const char* end : {"a", "c"}) Session({api_options()}).around(end, {.hops = 2});
  };
  const PathResult result = session.path({"a", "c"}, {{.on_activity = crawl_once}});
  EXPECT_EQ(result.summary.spend.requests, 0);
  EXPECT_EQ(result.answered.value().answer.length(), 3);
}

TEST_F(LongLived, LearnsThatAnotherProcessHasFoundANodeGoneOrBack) {
  const GraphPtr graph = graph_of("a-b b-c a-x x-y y-c");
  serve(graph);
  Session session({api_options()});
  EXPECT_EQ(session.path({"a", "c"}).answered.value().answer.length(), 2);
  ApiOptions refetching = api_options();
  refetching.max_age = std::chrono::milliseconds(0);
  for (const auto visibility : {mock::Visibility::gone, mock::Visibility::visible}) {
    server->set_visibility(*graph->ids.find("b"), visibility);
    Session crawler({refetching});
    crawler.path({"b", "y"});
    crawler.around("a", {.hops = 3});
    crawler.close();
    EXPECT_EQ(session.path({"a", "c"}).answered.value().answer.length(),
              visibility == mock::Visibility::gone ? 3 : 2);
  }
}

TEST_F(LongLived, AnswersTrulyBesideACrawl) {
  const GraphPtr graph = social_graph(400);
  serve(graph);
  Session session({.source = api_options(), .cache_memory = 20'000});
  session.open();
  Process crawl(
      {Words{"around", "0", "--hops", "9", "--rate", "100000/1s", "--out", dir.path("all.csv")} +
       api()});
  for (const Inquiry& pair : random_pairs(*graph, 30, 1, true)) {
    const Answer answer = session.path(pair).answered.value().answer;
    EXPECT_TRUE(answer.exact());
    EXPECT_EQ(answer.length(), distance(*graph, pair));
    EXPECT_FALSE(session.complete_name(pair.source).empty());
  }
  const Ended crawled = crawl.wait();
  EXPECT_EQ(crawled.exit, 0) << crawled.err;
  EXPECT_EQ(server->stats().repeats, 0);
}

// A list that has been evicted is read from the store again, which counts as a cache hit.
TEST_F(LongLived, QuestionsThatTheStoreAnswersKeepToTheLimitOnMemory) {
  const auto list_of = [](const std::string& id, Direction) {
    const int number = std::stoi(id);
    return FunctionReply{{std::to_string(number - 1), std::to_string(number + 1)}};
  };
  const FunctionOptions chain{.list_of = list_of, .store = dir.path("chain.sqlite")};
  Session({chain}).around("0", {.hops = 300});
  Session session({.source = chain, .cache_memory = 10'000});
  const auto lists_read_for = [&](int start) {
    return session.path({std::to_string(start), std::to_string(start + 3)})
        .summary.spend.cache_hits;
  };
  EXPECT_GT(lists_read_for(-290), 0);
  EXPECT_EQ(lists_read_for(-290), 0);
  for (int start = -280; start < 290; start += 5) lists_read_for(start);
  EXPECT_GT(lists_read_for(-290), 0);
  EXPECT_EQ(session.summary().spend.requests, 0);
}

}  // namespace
}  // namespace wormpath::test
