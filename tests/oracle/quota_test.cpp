// Tests that a run keeps to rate limits and budgets, at any concurrency.
#include "support/api.hpp"

namespace wormpath::test {
namespace {

using namespace std::chrono_literals;

class Quota : public ApiTest {
 protected:
  void crawl(std::size_t size) {
    Network network(reopen());
    ASSERT_EQ(network.grow_core({size, server->name_of(0)}).inner, size) << oracle->failure();
    oracle->finish();
  }
  GraphPtr graph = social_graph(3000);
};

TEST_F(Quota, IsUsedUpAndNeverPassed) {
  serve(graph, {.rates = {{20, 1s}, {100, 1min}}});
  options.rates = {"20/1s", "100/1m"};
  options.concurrency = 4;
  crawl(600);
  EXPECT_EQ(server->stats().rate_limited, 0);
  EXPECT_LT(clock.elapsed(), (served() - 1) / 100 * 1min + 5s);
}

TEST_F(Quota, ThatIsOnlyAnnouncedIsNeverPassed) {
  using enum mock::LimitHeaders;
  clock.jump(3h);
  for (const auto style : {x_ratelimit, ietf_06, ietf_07, ietf_08}) {
    serve(graph, {.rates = {{30, 1min}}, .limit_headers = style});
    options.store = dir.path(std::to_string(static_cast<int>(style)));
    options.concurrency = 8;
    const Duration start = clock.elapsed();
    crawl(130);
    EXPECT_EQ(server->stats().rate_limited, 0) << static_cast<int>(style);
    EXPECT_LT(clock.elapsed() - start, served() * 1min / 25);
  }
}

TEST_F(Quota, InEachServicesOwnHeadersIsNeverPassed) {
  for (const char* dialect : {"bluesky", "mastodon", "github"}) {
    serve(graph, {.dialect = dialect, .rates = {{25, 5min}}});
    options.store = dir.path(dialect);
    options.rates = {"100000/1s"};
    crawl(40);
    EXPECT_EQ(server->stats().rate_limited, 0) << dialect;
  }
}

TEST_F(Quota, RetryAfterIsObeyed) {
  serve(graph, {.rates = {{50, 10min}}});
  crawl(160);
  EXPECT_EQ(server->stats().rate_limited, (served() - 1) / 51);
  EXPECT_EQ(oracle->spend().retries, server->stats().rate_limited);
  EXPECT_EQ(oracle->spend().requests, served());
}

TEST_F(Quota, ASecondaryLimitNamedOnlyInTheBodyCostsAMinute) {
  serve(graph, {.dialect = "github",
                .token = "secret",
                .quirks = {mock::Quirk::secondary_limit},
                .quirk_every = 2,
                .keep_log = true});
  crawl(15);
  const auto log = server->log();
  const auto refusal = std::ranges::find(log, 403, &mock::LogEntry::status);
  ASSERT_LT(refusal + 1, log.end());
  EXPECT_GE(refusal[1].time - refusal->time, 1min);
}

TEST_F(Quota, AJobRunRepeatedlyOnASmallBudgetPaysForNoPageTwice) {
  serve(graph, {.page_cap = 10});
  const auto pairs = random_pairs(*graph, 60, 1);
  for (const Method method : {Method::exact, Method::e}) {
    const CoreOptions core{method == Method::e ? 40U : 0U, "0"};
    options.budget = unlimited;
    options.store = dir.path("whole" + std::to_string(core.size));
    route_all(pairs, {method}, core);
    const std::uint64_t at_once = oracle->spend().requests;
    serve(graph, {.page_cap = 10});

    options.budget = 23;
    options.store = dir.path("pieces" + std::to_string(core.size));
    const std::uint64_t before = served();
    do {
      route_all(pairs, {method}, core);
      ASSERT_LE(oracle->spend().requests, 23);
    } while (batch_stop == Stop::budget && served() - before < 2 * at_once);
    EXPECT_EQ(batch_stop, Stop::none);
    EXPECT_EQ(server->stats().repeats, 0);
  }
}

TEST_F(Quota, ConcurrencyChangesNeitherTheCoreNorTheAnswers) {
  serve(graph, {.page_cap = 20});
  const auto pairs = random_pairs(*graph, 300, 1);
  const auto crawl_with = [&](std::uint32_t concurrency) {
    options.concurrency = concurrency;
    options.store = dir.path(std::to_string(concurrency));
    std::vector<std::vector<std::string>> paths;
    for (const Answer& answer : route_all(pairs, {Method::e}, {200, "77"}))
      paths.push_back(ids_of(answer, *oracle));
    paths.push_back(ids_of({.path = oracle->archive()->load_core().members}, *oracle));
    return paths;
  };
  const auto alone = crawl_with(1);
  const std::uint64_t needed = served();
  EXPECT_EQ(crawl_with(8), alone);
  EXPECT_EQ(oracle->spend().requests, served() - needed);
  EXPECT_LE(oracle->spend().requests, needed * 105 / 100);
}

TEST_F(Quota, ASpentBudgetDoesNotWaitForAListThatAnotherProcessHolds) {
  serve(graph_of("a-b"));
  const std::string name = "a";
  const Node node = *reopen().resolve({{&name, 1}}).front().node;
  Store other({options.store, oracle->endpoint().identity()});
  const auto held = other.locks().try_lock(lock_key(Query{node}));
  oracle.reset();
  options.budget = 0;
  options.interrupted = [this] { return clock.elapsed() > 1min; };
  EXPECT_EQ(fetch("a").stop, Stop::budget);
}

TEST_F(Quota, APairOfListsReportsItsRequestsWhicheverDirectionIsAskedFor) {
  for (const std::string dialect : {"bluesky", "mediawiki"}) {
    for (const Direction direction : {Direction::out, Direction::in}) {
      serve(graph_of("a-b b-a", Edges::directed), {.dialect = dialect});
      options.store = dir.path(dialect + std::to_string(static_cast<int>(direction)));
      options.edges = Edges::either;
      const std::string name = server->name_of(0);
      const Resolved resolved = reopen().resolve({{&name, 1}}).front();
      const Query query{resolved.node.value(), direction};
      std::uint64_t reported = resolved.requests;
      oracle->fetch({.wanted = {&query, 1}}, [&](const List& list) { reported += list.requests; });
      EXPECT_EQ(reported, served()) << dialect;
    }
  }
}

TEST_F(Quota, OfflineMakesNoRequestAndNoStore) {
  serve(graph_of("a-b b-c c-d"));
  options.offline = true;
  EXPECT_EQ(route({"a", "b"}).stop, Stop::offline);
  EXPECT_FALSE(std::filesystem::exists(options.store));
  options.offline = false;
  route({"a", "b"});
  options.offline = true;
  EXPECT_TRUE(route({"b", "a"}).exact());
  EXPECT_EQ(route({"a", "d"}).status, Status::undecided);
  EXPECT_EQ(served(), 1);
}

}  // namespace
}  // namespace wormpath::test
