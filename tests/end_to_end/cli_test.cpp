#include <filesystem>
#include <regex>

#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using Json = nlohmann::json;

class Cli : public ProgramTest {
 protected:
  Cli() { serve(graph_of("a-b b-c c-d d-e x-y")); }
};

TEST_F(Cli, PathPrintsEachFormat) {
  EXPECT_EQ(
      run(Words{"path", "a", "c", "--format", "jsonl"} + api()).lines().at(0),
      Json::parse(R"({"source":"a","target":"c","status":"found","path":["a","b","c"],"length":2,
                            "lower_bound":2,"exact":true,"requests":2,"names":["a","b","c"]})"));
  EXPECT_EQ(run(Words{"path", "a", "c"} + api()).out, "a > b > c  (2 hops, shortest)\n");
  EXPECT_EQ(run(Words{"path", "a", "c", "--format", "csv"} + api()).out,
            "source,target,status,path,length,lower_bound,exact,requests,names,reason\na,c,found,a "
            "> b > c,2,2,true,0,a > b > c,\n");
}

TEST_F(Cli, ExitCodesFollowTheOutcome) {
  const Ended unfinished = run(Words{"path", "a", "e", "--budget", "1", "--format", "jsonl",
                                     "--summary", dir.path("s.json")} +
                               api());
  EXPECT_EQ(unfinished.exit, 3);
  EXPECT_THAT(column(unfinished, "reason"), ElementsAre("budget"));
  EXPECT_THAT(column(unfinished, "path"), ElementsAre(nullptr));
  EXPECT_THAT(unfinished.err, HasSubstr("run the same command again"));
  EXPECT_EQ(read_json("s.json")["requests"], 1);
  EXPECT_EQ(run(Words{"path", "a", "e", "--offline"} + api()).exit, 3);
  EXPECT_EQ(run(Words{"path", "a", "e"} + api()).exit, 0);
  EXPECT_EQ(run(Words{"path", "a", "x"} + api()).exit, 1);
  EXPECT_EQ(run(Words{"path", "a", "nobody"} + api()).exit, 1);
}

TEST_F(Cli, AServerThatIsDownOrRefusesUsIsExit4) {
  serve(graph_of("a-b"), {.token = "right"});
  const Words path = Words{"path", "a", "b", "--summary", dir.path("s.json")} + api();
  const Ended refused = Process({path, {"WORMPATH_TOKEN=wrong"}}).wait();
  EXPECT_EQ(refused.exit, 4);
  EXPECT_THAT(refused.err, HasSubstr("Check the token in WORMPATH_TOKEN"));
  EXPECT_EQ(server->stats().requests, 1);
  server.reset();
  const Ended down = run(path);
  EXPECT_EQ(down.exit, 4);
  EXPECT_THAT(down.err, HasSubstr("Check that the address is right"));
  EXPECT_EQ(read_json("s.json")["requests"], 0);
}

TEST_F(Cli, BatchReadsStandardInputAndClosesWithTheDistribution) {
  const Ended batch =
      Process({Words{"batch", "-", "--format", "jsonl", "--summary", dir.path("s.json")} + api(),
               {},
               "from;to\r\na;c\r\nnobody;a\r\nx;a\r\ne;e\r\n"})
          .wait();
  EXPECT_EQ(batch.exit, 0);
  EXPECT_THAT(column(batch, "status"), ElementsAre("found", "not_found", "no_path", "found"));
  EXPECT_THAT(batch.err, AllOf(HasSubstr("4 pairs: 2 found"), HasSubstr("2 hops        1 #")));
  const Json summary = read_json("s.json");
  EXPECT_EQ(summary["requests"], server->stats().requests);
  for (const char* key :
       {"retries", "queries", "cache_hits", "wait_seconds", "core_seconds", "route_seconds"}) {
    EXPECT_TRUE(summary.at(key).is_number()) << key;
  }
  EXPECT_EQ(run(Words{"status", "--format", "jsonl"} + api()).lines().at(0)["requests"],
            summary["requests"]);
}

TEST_F(Cli, AnUnknownFirstNameIsNotTakenForTheSeed) {
  const Ended batch = run(Words{"batch", write_pairs({{"nobody", "a"}, {"a", "e"}}), "--method",
                                "e", "--core-size", "2", "--format", "jsonl"} +
                          api());
  EXPECT_THAT(column(batch, "status"), ElementsAre("not_found", "found"));
}

TEST_F(Cli, BadInputGetsOneMessageAndLeavesTheStoreAlone) {
  run(Words{"path", "a", "b"} + api());
  const std::string store = read_file(dir.path("store.sqlite"));
  const std::vector<std::pair<Words, std::string>> cases{
      {{"pth", "a", "b"}, "did you mean `wormpath path`"},
      {{"path", "a", "b", "--budgt", "3"}, "the nearest is --budget"},
      {{"path", "a", "b", "--budget", "-1"}, "--budget takes a whole number"},
      {{"path", "a"}, "TARGET is required"},
      {{"path", "a", "b", "--rate", "fast"}, "as in 300/5m"},
      {{"path", "a", "b", "--max-age", "7"}, "as in 7d"},
      {{"path", "a", "b", "--method", "e"}, "there is none"},
      {{"path", "a", "b", "--graph", "g.txt"}, "only one source"},
      {{"path", "a", "b", "--base-url", "ftp://127.0.0.1"}, "not an http or https address"},
      {{"path", "a", "b", "--api", dir.write("bad.toml", "extends = 'mock'\nnmae = 'x'")},
       "line 2: nmae is an unknown key"},
      {{"path", "a", "b", "--summary", dir.path("store.sqlite")}, "would overwrite"},
      {{"path", "a", "b", "--summary", dir.path("none/s.json")}, "cannot write"},
      {{"core", "--seed", "a", "--core-size", "6%"}, "--node-count"},
      {{"core", "--seed", "a", "--core-size", "0"}, "above zero"},
      {{"batch", dir.path("none.txt")}, "none.txt"},
      {{"batch", dir.write("odd.txt", "a b\nc\nd e\n")}, "line 2"}};
  for (const auto& [words, message] : cases) {
    const Ended ended = run(Words{words.front()} + api() + Words(words.begin() + 1, words.end()));
    EXPECT_EQ(ended.exit, 2) << message;
    EXPECT_THAT(ended.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(ended.err, '\n'), 1) << ended.err;
  }
  EXPECT_TRUE(read_file(dir.path("store.sqlite")) == store);
  EXPECT_EQ(server->stats().requests, 1);
}

TEST_F(Cli, EveryCommandHasHelpWithExamples) {
  for (const std::string command :
       {"core", "path", "batch", "status", "probe", "forget", "export", "experiment"}) {
    const Ended help = run({command, "--help"});
    EXPECT_EQ(help.exit, 0);
    EXPECT_THAT(help.out, HasSubstr("Examples:\n  wormpath " + command));
  }
  EXPECT_THAT(run({"--version"}).out, testing::StartsWith("wormpath 0."));
}

TEST_F(Cli, TheDefaultStoreIsOneForEachApi) {
  const mock::Server same_preset(graph_of("a-x x-b"), {});
  const mock::Server other_preset(graph_of("a-x x-y y-b"), {.dialect = "github"});
  const std::vector<std::pair<std::string, const mock::Server*>> apis{
      {"mock", server.get()}, {"mock", &same_preset}, {"github", &other_preset}};
  for (const std::string budget : {"100", "0"}) {
    // Each API has its own distance, so a shared store would give a wrong one or be refused.
    std::size_t hops = 0;
    for (const auto& [preset, api] : apis) {
      const Ended ended = Process({{"path", "a", "b", "--api", preset, "--base-url", api->url(),
                                    "--format=jsonl", "--rate=1000/1s", "--budget", budget},
                                   {"XDG_DATA_HOME=" + dir.path("data")}})
                              .wait();
      EXPECT_THAT(column(ended, "length"), ElementsAre(++hops)) << ended.err;
      EXPECT_TRUE(std::filesystem::exists(dir.path("data/wormpath/" + preset + "-127.0.0.1-" +
                                                   std::to_string(api->port()) + ".sqlite")));
    }
  }
}

TEST_F(Cli, CoreGrowsWithoutPayingAgainOnAnApiOrAStoredGraph) {
  const std::string file = dir.write("g.txt", "a b\nb c\nc d\nd e\nx y\n");
  for (const Words& source : {api(), Words{"--graph", file, "--store", dir.path("g.sqlite")}}) {
    EXPECT_EQ(run(Words{"core", "--seed", "a", "--core-size", "2", "--format", "jsonl"} + source)
                  .lines()
                  .at(0)["requests"],
              2);
    const Ended grown = run(Words{"core", "--core-size", "9", "--format", "jsonl"} + source);
    EXPECT_EQ(grown.lines().at(0)["requests"], 3);
    EXPECT_THAT(grown.err, HasSubstr("component ran out"));
    EXPECT_THAT(run(Words{"status"} + source).out, HasSubstr("Core      5 nodes"));
    EXPECT_EQ(run(Words{"path", "a", "e", "--method", "m", "--offline"} + source).exit, 0);
  }
}

TEST_F(Cli, RemoteTextStaysText) {
  serve(graph_of(Links{{"=cmd()", "\x1b[2J<script>"}, {"\x1b[2J<script>", "@sum"}}));
  const Words path = Words{"path", "=cmd()", "@sum"} + api();
  EXPECT_EQ(run(path).out, "=cmd() > \\x1b[2J<script> > @sum  (2 hops, shortest)\n");
  EXPECT_THAT(run(path + Words{"--format", "csv"}).out,
              HasSubstr("\n'=cmd(),'@sum,found,'=cmd() > \\x1b"));
  EXPECT_EQ(run(path + Words{"--format", "jsonl"}).lines().at(0)["path"][1], "\x1b[2J<script>");
  run(Words{"batch", write_pairs({{"=cmd()", "@sum"}}), "--report", dir.path("r.html")} + api());
  run(Words{"export", "--out", dir.path("g.graphml")} + api());
  for (const char* file : {"r.html", "g.graphml"}) {
    EXPECT_THAT(read_file(dir.path(file)),
                AllOf(HasSubstr("\\x1b[2J&lt;script&gt;"), Not(HasSubstr("<script>"))));
  }
}

TEST_F(Cli, ProbeExplainsRepliesAndMisfits) {
  serve(graph_of(star_links(150), Edges::directed),
        {.dialect = "github", .rates = {mock::parse_rate("90/1h")}});
  const Ended fits = run(Words{"probe", "hub"} + api());
  EXPECT_EQ(fits.exit, 0);
  EXPECT_THAT(fits.out, AllOf(HasSubstr("/users/hub/following?per_page=100"),
                              HasSubstr("100 at out.items"), HasSubstr("more follows"),
                              HasSubstr("89 requests left"), HasSubstr("The configuration fits")));
  const Ended config_mismatch =
      run(Words{"probe", "hub"} + api() +
          Words{"--api", dir.write("m.toml", "extends = 'github'\n[node]\nid = '/uid'")});
  EXPECT_EQ(config_mismatch.exit, 2);
  EXPECT_THAT(config_mismatch.out,
              AllOf(HasSubstr("node.id = \"/uid\" does not fit"), HasSubstr("\"/id\"")));
}

TEST_F(Cli, ProbeCatchesSettingsThatFitButMislead) {
  serve(graph_of("a-b"), {.intercept = [](const mock::Request& request) {
          if (request.path.size() > 4) return mock::Reply{404};
          return mock::Reply{
              .body = request.param("p") == "0"
                          ? R"([{"uid":2,"team":7,"login":"bo"},{"uid":3,"team":7,"login":"cy"}])"
                          : "[]"};
        }});
  const auto config = [&](const std::string& id, const std::string& first) {
    return api() +
           Words{"--api",
                 dir.write("own.toml",
                           "[neighbors]\nurl = '/n/{id}'\n[node]\nname = '/login'\nid = '" + id +
                               "'\n[paging]\nstyle = 'page'\nparam = 'p'\nfirst = " + first)};
  };
  EXPECT_THAT(run(Words{"probe", "1"} + config("/uid", "1")).out,
              HasSubstr("set paging.first = 0"));
  EXPECT_THAT(run(Words{"probe", "1"} + config("/team", "0")).out,
              HasSubstr("so it is not their id"));
  EXPECT_THAT(run(Words{"probe", "1"} + config("/login", "0")).out,
              HasSubstr("not the id that the url takes"));

  // A name that has been shown can be typed and forgotten, and the store remembers the settings.
  run(Words{"path", "1", "2"} + config("/uid", "0"));
  EXPECT_THAT(run(Words{"path", "1", "bo"} + config("/uid", "0")).out, HasSubstr("1 > bo  (1 hop"));
  EXPECT_THAT(run(Words{"forget", "bo"} + config("/uid", "0")).out,
              HasSubstr("taken out of 1 other list"));
  EXPECT_THAT(run(Words{"path", "1", "2"} + config("/team", "0")).err,
              HasSubstr("filled under other settings"));
}

TEST_F(Cli, AMissingValueAmongAGraphsNumbersIsRefused) {
  for (const std::string id : {"NA", "7.0"}) {
    EXPECT_THAT(run({"status", "--graph", dir.write("g.csv", "1,2\n2,7\n" + id + ",5\n5,6\n")}).err,
                HasSubstr("line 3"));
  }
}

TEST_F(Cli, StatusShowsHiddenGoneAndCappedListsAndTheQuota) {
  serve(graph_of("a-b a-c a-d h-b"), {.page_cap = 2, .hidden = {"h"}});
  const Words source = api() + Words{"--max-pages", "1", "--rate", "100/1h"};
  run(Words{"batch", write_pairs({{"a", "b"}, {"nobody", "a"}, {"h", "c"}})} + source);
  EXPECT_THAT(run(Words{"status", "--verify"} + source).out,
              AllOf(HasSubstr("1 capped, 1 hidden, 1 gone"),
                    HasSubstr(std::to_string(100 - server->stats().requests) + " left of 100/1h")));
}

TEST_F(Cli, ForgetAndExport) {
  run(Words{"core", "--seed", "a", "--core-size", "3"} + api());
  EXPECT_EQ(run(Words{"forget", "a"} + api()).exit, 0);
  run(Words{"export", "--what", "known", "--out", dir.path("known.csv")} + api());
  EXPECT_THAT(read_file(dir.path("known.csv")),
              testing::MatchesRegex(
                  ".*target_state,type,as_of\nb,c,b,c,inner,inner,complete,complete,Undirected,"
                  "[-0-9T:]+Z\nc,d,c,d,inner,outer,complete,unfetched,Undirected,[-0-9T:]+Z\n"));
  EXPECT_THAT(run(Words{"export", "--what", "core", "--out", dir.path("core.csv")} + api()).err,
              HasSubstr("2 nodes and 1 edge"));
}

TEST_F(Cli, ALongBatchSoonProjectsItsCost) {
  const GraphPtr graph = social_graph(20000);
  const Ended batch =
      run({"batch", write_pairs(random_pairs(*graph, 1000, 1)), "--graph", write_graph(*graph),
           "--rate", "500/1h", "--summary", dir.path("s.json")});
  std::smatch found;
  ASSERT_TRUE(std::regex_search(
      batch.err, found,
      std::regex(R"(first 50 pairs: roughly (\d+),(\d+) requests for all 1,000, ([\d.]+) hours)")))
      << batch.err;
  const double projected = std::stod(found[1].str() + found[2].str());
  const double spent = read_json("s.json")["requests"];
  EXPECT_GT(projected, spent / 1.5);
  EXPECT_LT(projected, spent * 1.5);
  // The first 500 requests need no wait, and each further 500 wait for an hour.
  EXPECT_NEAR(std::stod(found[3]), projected / 500 - 1, 1);
  EXPECT_THAT(batch.err, HasSubstr("--budget"));
}

}  // namespace
}  // namespace wormpath::test
