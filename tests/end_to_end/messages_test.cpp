// What the program says beside its answers, and what it does when nobody reads.
#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <semaphore>

#include "store/sqlite.hpp"
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Messages = ProgramTest;

TEST_F(Messages, SayHowOldTheFactsAre) {
  serve(graph_of("a-b b-c"));
  const Words inquiry = Words{"path", "a", "c"} + api();
  EXPECT_THAT(run(inquiry).err, Not(HasSubstr("--max-age")));
  Database(dir.path("store.sqlite"), Database::Access::read_write)
      .run_script("UPDATE lists SET fetched_at = fetched_at - 3 * 86400000");
  const Ended stale = run(inquiry);
  EXPECT_THAT(stale.out, HasSubstr("[facts up to 3.0 days old; see --max-age]"));
  EXPECT_THAT(stale.err, HasSubstr("3.0 days old; --max-age"));
  EXPECT_THAT(
      run(inquiry + Words{"--format", "jsonl"}).lines().at(0).at("as_of").get<std::string>(),
      testing::MatchesRegex("20..-..-..T..:..:..Z"));
  EXPECT_THAT(run(inquiry + Words{"--max-age", "1d"}).out, Not(HasSubstr("old")));
}

TEST_F(Messages, NameANearMissInAFile) {
  const std::string graph = dir.write("graph.txt", "José,Ann\nAnn,123\n");
  EXPECT_EQ(run({"path", "Jose\u0301", "\u200bAnn\u00a0", "--graph", graph}).exit, 0);
  EXPECT_THAT(run({"path", "ann", "José", "--graph", graph}).err,
              HasSubstr("did you mean \"Ann\"?"));
  EXPECT_THAT(run({"path", "Ann", "Jose", "--graph", graph}).err,
              HasSubstr("did you mean \"José\"?"));
  EXPECT_THAT(run({"path", "Ann", "124", "--graph", graph}).err, Not(HasSubstr("did you mean")));
}

TEST_F(Messages, AnAddressOnAnotherSiteCostsOnlyItsOwnRow) {
  serve(graph_of("ann-bo bo-ann", Edges::directed), {.dialect = "github"});
  const Ended alone = run(Words{"path", "https://gitlab.com/ann", "bo"} + api());
  EXPECT_EQ(alone.exit, 2);
  EXPECT_THAT(alone.err, HasSubstr("an address on gitlab.com"));
  EXPECT_EQ(server->stats().requests, 0);
  const Ended batch = run(Words{"batch", write_pairs({{"gitlab.com/ann", "bo"}, {"ann", "bo"}}),
                                "--format", "jsonl", "--core-size", "1"} +
                          api());
  EXPECT_EQ(batch.exit, 3);
  EXPECT_THAT(column(batch, "status"), ElementsAre("undecided", "found"));
  EXPECT_EQ(batch.lines().at(0).at("reason"), "name");
}

TEST_F(Messages, ADefaultSeedThatFailsIsPassedOver) {
  serve(graph_of("a-b f-a"), {.failing = {"f"}});
  const Ended batch = run(Words{"batch", write_pairs({{"f", "b"}, {"a", "b"}}), "--format", "jsonl",
                                "--core-size", "2"} +
                          api());
  EXPECT_EQ(column(batch, "length").at(1), 1) << batch.err;
}

TEST_F(Messages, AConfiguredProxyIsUsedWhateverTheEnvironmentSays) {
  serve(graph_of("a-b"), {.intercept = [](const mock::Request&) {
          return mock::Reply{.body = R"({"neighbors":["b"]})"};
        }});
  const mock::Server origin(graph_of("a-b"));
  const std::string config =
      dir.write("api.toml", "extends = 'mock'\n[http]\nproxy = '" + server->url() + "'");
  EXPECT_EQ(Process({{"path", "a", "b", "--api", config, "--base-url", origin.url()},
                     {"no_proxy=127.0.0.1"}})
                .wait()
                .exit,
            0);
  EXPECT_EQ(origin.stats().requests, 0);
}

/// A pipe that nobody reads.
class UnreadOutput : public ProgramTest {
 protected:
  UnreadOutput() {
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
    fcntl(ends[1], F_SETPIPE_SZ, 4096);
    serve(social_graph(2000), {.intercept = [this](const mock::Request&) {
            if (++requests == 400) far_past_the_pipe.release();
            return std::optional<mock::Reply>();
          }});
  }
  ~UnreadOutput() override {
    server.reset();
    for (const int end : ends) close(end);
  }

  std::array<int, 2> ends{};
  std::atomic<int> requests = 0;
  std::binary_semaphore far_past_the_pipe{0};
};

TEST_F(UnreadOutput, HoldsNoLockAndDoesNotKeepTheProgramFromStopping) {
  const std::string pairs = write_pairs(random_pairs(*social_graph(2000), 1000, 1));
  Process unread({.arguments = Words{"batch", pairs, "--verbose"} + api(), .output = ends[1]});
  ASSERT_TRUE(far_past_the_pipe.try_acquire_for(std::chrono::seconds(60)));
  EXPECT_EQ(run(Words{"path", "1", "1999"} + api()).exit, 0);
  kill(unread.id(), SIGINT);
  EXPECT_EQ(unread.wait().exit, 130);
}

}  // namespace
}  // namespace wormpath::test
