#include <csignal>
#include <random>
#include <thread>

#include "support/program.hpp"
#include "support/tripwire.hpp"
#include "text/strings.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

class SignalTest : public ProgramTest {
 protected:
  ~SignalTest() override { server.reset(); }

  Tripwire tripwire;
};

/// A core and a batch, with lists of many pages, that can be signalled on any request.
class Crashes : public SignalTest {
 protected:
  Crashes() {
    serve(graph, {.page_cap = 8, .intercept = tripwire.intercept()});
    undisturbed = run(job("calm.sqlite"));
    needed = server->stats().requests;
  }

  Words job(const std::string& store) const {
    return Words{"batch", pairs,    "--method", "e",        "--core-size",
                 "60",    "--seed", "99",       "--format", "jsonl"} +
           api(store);
  }
  void expect_same_results(const Ended& ended, const std::string& store) {
    EXPECT_EQ(ended.exit, 0) << ended.err;
    EXPECT_TRUE(column(ended, "path") == column(undisturbed, "path"));
    EXPECT_EQ(run(Words{"status", "--verify"} + api(store)).exit, 0);
    const auto core = [&](const std::string& name) {
      run(Words{"export", "--what", "core", "--out", dir.path("core.csv")} + api(name));
      // In any order: nodes are numbered as replies arrive.
      const std::string text = read_file(dir.path("core.csv"));
      std::multiset<std::set<std::string>> rows;
      for (const std::string_view line : split(text, '\n')) {
        // The last column is the date, which differs from run to run.
        const auto cells = split(line.substr(0, line.rfind(',')), ',');
        rows.emplace(cells.begin(), cells.end());
      }
      return rows;
    };
    EXPECT_TRUE(core(store) == core("calm.sqlite"));
  }
  std::size_t requests_since_calm() const { return server->stats().requests - needed; }

  GraphPtr graph = social_graph(2500);
  std::string pairs = write_pairs(random_pairs(*graph, 150, 1));
  Ended undisturbed;
  std::size_t needed = 0;
};

// WORMPATH_KILLS sets how many. Each comes a seeded time after a seeded request, or after the
// start.
class Kills : public Crashes, public testing::WithParamInterface<int> {};

TEST_P(Kills, RepeatOnlyTheRequestsInFlight) {
  const int connections = GetParam();
  const Words killed = job("killed.sqlite") + Words{"--concurrency", std::to_string(connections)};
  const char* wanted = std::getenv("WORMPATH_KILLS");
  const int kills = wanted != nullptr ? std::stoi(wanted) : 25 / (connections > 1 ? 2 : 1);
  std::mt19937 random(1);
  for (int i = 0; i < kills; ++i) {
    const int requests =
        i % 5 == 0
            ? 0
            : 1 + static_cast<int>(random() % std::max<std::size_t>(1, needed * 2 / 3 / kills));
    const auto process = tripwire.start_until({killed}, requests);
    // The pause chooses the moment; nothing waits on it.
    std::this_thread::sleep_for(
        std::chrono::microseconds(random() % (requests == 0 ? 15000 : 400)));
    if (tripwire.signal(*process, SIGKILL).exit != 128 + SIGKILL ||
        requests_since_calm() + 60 > needed) {
      FAIL() << "the job was over after " << i << " kills";
    }
  }
  expect_same_results(run(killed), "killed.sqlite");
  EXPECT_LE(server->stats().repeats, needed + static_cast<std::size_t>(kills * connections));
  // With several connections, CoreGen also fetches a few lists on a guess.
  EXPECT_LE(requests_since_calm(), needed * (connections > 1 ? 110 : 100) / 100 +
                                       static_cast<std::size_t>(kills * connections));
}

INSTANTIATE_TEST_SUITE_P(AtConcurrency, Kills, testing::Values(1, 4),
                         testing::PrintToStringParamName());

TEST_F(Crashes, CtrlCLosesNothingAndSaysHowToGoOn) {
  const auto process =
      tripwire.start_until({job("stopped.sqlite") + Words{"--summary", dir.path("s.json")}}, 40);
  const Ended stopped = tripwire.signal(*process, SIGINT);
  EXPECT_EQ(stopped.exit, 130);
  EXPECT_THAT(stopped.err, HasSubstr("run the same command again to go on"));
  EXPECT_EQ(read_json("s.json")["requests"], requests_since_calm());
  expect_same_results(run(job("stopped.sqlite")), "stopped.sqlite");
  EXPECT_EQ(requests_since_calm(), needed);
}

TEST_F(Crashes, StatusAndOfflineWorkBesideACrawlThatWaitsForQuota) {
  const auto process = tripwire.start_until({job("waiting.sqlite") + Words{"--rate", "30/1h"}}, 30);
  EXPECT_THAT(run(Words{"status", "--rate", "30/1h"} + api("waiting.sqlite")).out,
              HasSubstr("0 left of 30/1h"));
  EXPECT_EQ(run(Words{"path", "99", "99", "--offline"} + api("waiting.sqlite")).exit, 0);
  EXPECT_EQ(tripwire.signal(*process, SIGINT).exit, 130);
  EXPECT_EQ(requests_since_calm(), 30);
}

TEST_F(Crashes, ProcessesOnOneStoreFetchNothingTwice) {
  Process first({job("shared.sqlite")});
  Process second({job("shared.sqlite")});
  const Ended third = run(job("shared.sqlite"));
  for (const Ended& ended : {first.wait(), second.wait(), third}) {
    EXPECT_EQ(ended.exit, 0) << ended.err;
    EXPECT_TRUE(column(ended, "path") == column(undisturbed, "path"));
  }
  EXPECT_EQ(requests_since_calm(), needed);
}

TEST_F(Crashes, AFullDiskDestroysNothing) {
  const Ended full =
      Process({.arguments = job("full.sqlite"), .file_size_limit = 1'000'000}).wait();
  EXPECT_EQ(full.exit, 2);
  EXPECT_THAT(full.err, HasSubstr("the disk may be full"));
  EXPECT_GT(requests_since_calm(), 10);
  expect_same_results(run(job("full.sqlite")), "full.sqlite");
  EXPECT_LE(requests_since_calm(), needed + 1);
}

class BatchedCrashes : public SignalTest, public testing::WithParamInterface<std::string> {};

TEST_P(BatchedCrashes, KillsAndASecondProcessChangeNoAnswer) {
  const GraphPtr graph = social_graph(700);
  serve(graph, {.dialect = GetParam(),
                .page_cap = GetParam() == "github" ? 4U : 60U,
                .intercept = tripwire.intercept()});
  std::vector<Inquiry> pairs = random_pairs(*graph, 20, 1);
  for (Inquiry& pair : pairs)
    pair = {server->name_of(graph->ids.find(pair.source).value()),
            server->name_of(graph->ids.find(pair.target).value())};
  const Words words{"batch",          write_pairs(pairs), "--method=e",     "--core-size=40",
                    "--seed",         pairs[0].source,    "--edges=either", "--max-pages=999",
                    "--rate=9999/1s", "--format=jsonl"};
  const auto job = [&](const std::string& store) {
    return Launch{words + api(store), {"GITHUB_TOKEN=secret"}};
  };
  const Ended calm = Process(job("calm")).wait();
  ASSERT_EQ(calm.exit, 0) << calm.err;
  const std::size_t needed = server->stats().requests;

  constexpr int kills = 8;
  for (int i = 0; i < kills; ++i) {
    const auto process = tripwire.start_until(job("shared"), 1 + i % 3);
    std::this_thread::sleep_for(std::chrono::microseconds(700 * i));  // Chooses the moment.
    ASSERT_EQ(tripwire.signal(*process, SIGKILL).exit, 128 + SIGKILL);
  }
  Process first(job("shared"));
  Process second(job("shared"));
  for (const Ended& ended : {first.wait(), second.wait()}) {
    EXPECT_EQ(ended.exit, 0) << ended.err;
    EXPECT_TRUE(column(ended, "path") == column(calm, "path"));
  }
  EXPECT_EQ(run(Words{"status", "--verify"} + api("shared")).exit, 0);
  // Two processes share out the lists, so their requests are less full.
  EXPECT_LE(server->stats().requests - needed, 2 * needed + kills);
}

INSTANTIATE_TEST_SUITE_P(Presets, BatchedCrashes, testing::Values("github", "mediawiki"),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace wormpath::test
