// Drawing accounts at random: equal chances, cost, resuming, and requests to a second host.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <random>
#include <set>

#include "support/api.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using DrawnIds = std::vector<std::vector<std::string>>;

/// Returns accounts without links. The mock derives an account's number from these.
GraphPtr accounts_numbered(const std::vector<std::uint64_t>& numbers) {
  Links loops;
  for (const std::uint64_t number : numbers)
    loops.emplace_back(std::to_string(number), std::to_string(number));
  return graph_of(loops);
}

GraphPtr accounts_without_gaps(std::size_t count) {
  std::vector<std::uint64_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return accounts_numbered(numbers);
}

/// Returns six equal parts with mean gaps from 1 to 2,000, of which some begin after a long gap.
GraphPtr accounts_with_uneven_gaps(std::size_t count) {
  constexpr std::array<std::uint64_t, 6> widest_gaps{1, 40, 2, 4000, 1, 9};
  std::mt19937_64 random(7);
  std::vector<std::uint64_t> numbers{70'000};
  while (numbers.size() < count) {
    const std::uint64_t long_gap = numbers.size() % (count / 3) == 0 ? 500'000 : 0;
    numbers.push_back(numbers.back() + long_gap + 1 +
                      random() % widest_gaps[numbers.size() * 6 / count]);
  }
  return accounts_numbered(numbers);
}

/// Returns accounts of which a share is missing at random. It grows evenly from 5% to
/// `most_missing`.
GraphPtr accounts_with_small_gaps(std::size_t count, std::size_t most_missing) {
  std::mt19937_64 random(7);
  std::vector<std::uint64_t> numbers;
  for (std::uint64_t number = 0; numbers.size() < count; ++number) {
    if (random() % 100 >= 5 + (most_missing - 5) * numbers.size() / count)
      numbers.push_back(number);
  }
  return accounts_numbered(numbers);
}

class Draws : public ApiTest {
 protected:
  Draws() { options.rates = {"1000000/1s"}; }

  /// Draws in the current run or else in a new one, and sets `stop`.
  DrawnIds draw(std::size_t count, std::size_t size, std::uint64_t seed = 1,
                std::size_t first = 0) {
    if (!oracle) reopen();
    const AccountDraws result = oracle->accounts().drawer.draw(seed, first, count, size);
    stop = result.stop;
    DrawnIds ids;
    for (const std::vector<Node>& nodes : result.draws) {
      ids.emplace_back();
      for (const Node node : nodes) ids.back().push_back(oracle->id(node));
    }
    return ids;
  }

  std::string error_of_draw() {
    try {
      draw(1, 5);
    } catch (const Error& error) {
      return error.what();
    }
    return "no error";
  }

  /// Tests each account, and each of `parts` runs of consecutive accounts, for its expected share
  /// of the draws. Accounts come in clusters, so each variance is estimated from the draws.
  void expect_equal_chances(const DrawnIds& draws, std::size_t accounts, std::size_t parts) {
    std::map<std::string, std::size_t> place;
    for (Node node = 0; node < accounts; ++node) place[server->id_of(node)] = node;
    for (const std::size_t cells : {parts, accounts}) {
      const double share = 1 / static_cast<double>(cells);
      std::vector<double> excess(cells);
      std::vector<double> variance(cells);
      for (const std::vector<std::string>& ids : draws) {
        std::vector<double> hits(cells, -share * static_cast<double>(ids.size()));
        for (const std::string& id : ids) ++hits[place.at(id) * cells / accounts];
        for (std::size_t i = 0; i < cells; ++i) {
          excess[i] += hits[i];
          variance[i] += hits[i] * hits[i];
        }
      }
      double chi_square = 0;
      for (std::size_t i = 0; i < cells; ++i) chi_square += excess[i] * excess[i] / variance[i];
      const auto freedom = static_cast<double>(cells);
      EXPECT_LT(chi_square, freedom + 5 * std::sqrt(2 * freedom)) << cells << " cells";
    }
  }

  Stop stop = Stop::none;
};

std::size_t accounts_in(const DrawnIds& draws) {
  std::size_t accounts = 0;
  for (const std::vector<std::string>& ids : draws) accounts += ids.size();
  return accounts;
}

class DrawsFrom : public Draws, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(Presets, DrawsFrom,
                         testing::Values("bluesky", "github", "gitea", "mediawiki", "mock"),
                         [](const auto& each) { return each.param; });

TEST_P(DrawsFrom, GiveEveryAccountTheSameChanceWhateverTheGaps) {
  serve(accounts_with_uneven_gaps(600), {.dialect = GetParam(), .page_cap = 60});
  expect_equal_chances(draw(1500, 6), 600, 24);
}

TEST_P(DrawsFrom, ATinyServiceAreEvenAndTakeAFewRequestsInAll) {
  serve(accounts_with_uneven_gaps(30), {.dialect = GetParam()});
  const DrawnIds draws = draw(400, 4);
  expect_equal_chances(draws, 30, 6);
  EXPECT_NEAR(static_cast<double>(accounts_in(draws)), 1600, 160);
  EXPECT_LE(served(), 2);
}

TEST_P(DrawsFrom, AreRepeatedOfflineAndInSmallerSizes) {
  serve(accounts_with_uneven_gaps(600), {.dialect = GetParam(), .page_cap = 60});
  const DrawnIds large = draw(20, 25);
  options.offline = true;
  reopen();
  EXPECT_EQ(draw(20, 25), large);
  const DrawnIds small = draw(15, 3, 1, 5);
  ASSERT_EQ(small.size(), 15);
  EXPECT_LT(accounts_in(small), accounts_in(large) / 4);
  for (std::size_t i = 0; i < small.size(); ++i)
    EXPECT_THAT(small[i], testing::IsSubsetOf(large[i + 5]));
  EXPECT_EQ(draw(100, 25).front(), large.front());
  EXPECT_EQ(stop, Stop::offline);
}

TEST_P(DrawsFrom, GoOnWithOneRequestARunToTheSameAccounts) {
  const GraphPtr graph = accounts_with_uneven_gaps(300);
  serve(graph, {.dialect = GetParam(), .page_cap = 40});
  const DrawnIds expected = draw(12, 8);
  serve(graph, {.dialect = GetParam(), .page_cap = 40});
  options.store = dir.path("second.sqlite");
  options.budget = 1;
  DrawnIds draws;
  for (std::uint64_t runs = 1; draws.size() < 12 && runs < 200; ++runs) {
    reopen();
    draws = draw(12, 8);
    ASSERT_EQ(served(), runs);
    ASSERT_EQ(stop, draws.size() < 12 ? Stop::budget : Stop::none);
  }
  EXPECT_EQ(draws, expected);
}

// With long pages, only some draws ask where their block ends, and make up for the others.
TEST_F(Draws, AreEvenAlthoughMostTakeOnlyOnePage) {
  serve(accounts_with_small_gaps(1600, 25), {.dialect = "bluesky", .page_cap = 200});
  expect_equal_chances(draw(1000, 32), 1600, 80);
}

TEST_F(Draws, CostOneRequestEachAndStoreOnlyTheirOwnAccounts) {
  serve(accounts_without_gaps(20'000), {.dialect = "bluesky", .page_cap = 200});
  draw(1, 10);
  const std::uint64_t for_probes = served();
  EXPECT_LE(for_probes, 25);
  const DrawnIds draws = draw(40, 10, 1, 1);
  EXPECT_LE(served() - for_probes, 40);
  EXPECT_NEAR(static_cast<double>(accounts_in(draws)), 400, 80);
  EXPECT_LT(from_store("SELECT count(*) FROM nodes"), 41 * 40);
  EXPECT_NE(draw(1, 10, 2), draw(1, 10, 1));
}

TEST_F(Draws, ShareAReplyOfRandomPages) {
  serve(accounts_without_gaps(2000), {.dialect = "mediawiki"});
  std::set<std::string> titles;
  for (std::size_t position = 0; position < 15; ++position) {
    const DrawnIds one = draw(1, 25, 1, position);
    titles.insert(one.at(0).begin(), one.at(0).end());
  }
  EXPECT_EQ(titles.size(), 15 * 25);
  EXPECT_EQ(served(), 1);
}

TEST_F(Draws, KeepTheirSequenceWhenTheServiceGrows) {
  serve(accounts_without_gaps(500), {.dialect = "github"});
  const DrawnIds expected = draw(30, 5);
  options.store = dir.path("second.sqlite");
  reopen();
  draw(10, 5);
  server->set_graph(accounts_without_gaps(900));
  reopen();
  EXPECT_EQ(draw(30, 5), expected);
}

TEST_F(Draws, LoseAPersonWhoIsForgotten) {
  serve(accounts_without_gaps(10), {.dialect = "bluesky"});
  EXPECT_EQ(draw(1, 25).at(0).size(), 10);
  forget(server->id_of(3));
  reopen();
  EXPECT_EQ(accounts_in(draw(2, 25)), 18);
  EXPECT_THAT(store_bytes(), testing::Not(HasSubstr(server->id_of(3))));
}

TEST_F(Draws, BindTheStoreToTheirApi) {
  serve(accounts_without_gaps(10), {.dialect = "bluesky"});
  draw(1, 5);
  options.base_url += "/elsewhere";
  EXPECT_THROW(reopen(), Error);
}

TEST_F(Draws, OfOneSeedAreNotMixedFromTwoDirectories) {
  serve(accounts_without_gaps(300));
  draw(1, 5);
  options.api = dir.write("smaller.toml", "extends = 'mock'\n[accounts]\nsize = 10");
  reopen();
  EXPECT_THAT(error_of_draw(), HasSubstr("--random-seed"));
  EXPECT_EQ(draw(1, 5, 2).size(), 1);
}

TEST_F(Draws, AskForAGroupIfTheServerListsNoAccounts) {
  const std::string toml =
      custom_api("[accounts]\nstyle = 'number'\nurl = '/all?after={number}'\nitems = '/all'\n");
  for (const auto& [reply, cause] : std::vector<std::pair<mock::Reply, std::string>>{
           {{404, {}, "no"}, "HTTP 404"},
           {{.body = R"({"all": []})"}, "lists no accounts"},
           {{.body = R"({"all": ["ann"]})"}, "do not ascend by number"},
           {{.body = R"({"all": [4, 9]})"}, "do not ascend by number"}}) {
    serve_script(toml, [answer = reply](const mock::Request&) { return answer; });
    options.store = dir.path(std::to_string(server->port()));
    reopen();
    EXPECT_THAT(error_of_draw(), AllOf(HasSubstr(cause), HasSubstr("Give a group")));
  }
  serve_script(toml, [](const mock::Request&) { return mock::Reply{.body = R"({"users": [1]})"}; });
  options.store = dir.path("store.sqlite");
  reopen();
  EXPECT_THAT(error_of_draw(), AllOf(HasSubstr("accounts.items"), HasSubstr("/users")));
}

class DrawsFromARelay : public Draws {
 protected:
  /// Starts the API and a second server, and names both in a file that takes a token.
  void serve_both(const std::string& auth, mock::Options relay_options = {}) {
    const GraphPtr graph = accounts_without_gaps(50);
    relay_options.dialect = "bluesky";
    relay_options.keep_log = true;
    relay_options.clock = [this] { return clock.true_time(); };
    relay = std::make_unique<mock::Server>(graph, relay_options);
    serve(graph, {.dialect = "bluesky", .keep_log = true});
    options.api = dir.write("two.toml", "extends = 'bluesky'\nbase_url = '" + server->url() +
                                            "'\n[accounts]\nbase_url = '" + relay->url() +
                                            "'\n[auth]\n" + auth);
    options.base_url.clear();
    options.token = "secret-token";
  }

  std::unique_ptr<mock::Server> relay;
};

TEST_F(DrawsFromARelay, AreCountedAndCarryNoToken) {
  for (const std::string auth : {"style = 'bearer'", "style = 'query'\nname = 'key'"}) {
    serve_both(auth);
    options.store = dir.path(std::to_string(server->port()));
    reopen();
    EXPECT_EQ(draw(3, 5).size(), 3);
    EXPECT_EQ(served(), 0);
    EXPECT_EQ(oracle->spend().requests, relay->stats().requests);
    for (const mock::LogEntry& request : relay->log())
      EXPECT_THAT(request.target + request.header("Authorization"),
                  testing::Not(HasSubstr("secret")));
    fetch("u1.example");
    EXPECT_THAT(server->log().at(0).target + server->log().at(0).header("Authorization"),
                HasSubstr("secret"));
  }
}

TEST_F(DrawsFromARelay, GoToTheBaseUrlIfOneIsGiven) {
  serve_both("style = 'bearer'");
  options.base_url = server->url();
  EXPECT_EQ(draw(3, 5).size(), 3);
  EXPECT_EQ(relay->stats().requests, 0);
  const std::string moved =
      dir.write("moved.toml", "extends = 'bluesky'\nbase_url = '" + server->url() + "'");
  EXPECT_EQ(load_endpoint_config(moved).accounts.base_url, "");
}

TEST_F(DrawsFromARelay, DoNotUseUpTheQuotaThatTheApiAnnounces) {
  serve_both("style = 'bearer'", {.rates = {mock::parse_rate("2/1h")}});
  draw(3, 5);
  ASSERT_EQ(relay->stats().requests, 2);
  EXPECT_GT(oracle->status().quota_left(), 0U);
  const auto before = clock.true_time();
  EXPECT_EQ(fetch("u1.example").state, ListState::complete);
  EXPECT_LT(clock.true_time() - before, std::chrono::minutes(1));
}

TEST_F(DrawsFromARelay, NameTheRelayWhenItFails) {
  serve_both("style = 'bearer'",
             {.intercept = [](const mock::Request&) { return mock::Reply{401}; }});
  EXPECT_THAT(draw(3, 5), testing::IsEmpty());
  EXPECT_EQ(stop, Stop::unavailable);
  EXPECT_THAT(oracle->failure(), AllOf(HasSubstr(relay->url()), HasSubstr("give a group")));
}

}  // namespace
}  // namespace wormpath::test
