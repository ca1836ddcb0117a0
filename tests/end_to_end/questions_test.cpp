// --all, --avoid, --from, --to, --among, around and their reports, through the real program.
#include <gmock/gmock.h>

#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Asking : public ProgramTest {
 protected:
  Words diamond(const Words& words) const {
    return words + Words{"--graph", dir.write("edges", "a b\na c\nb d\nc d\nd e\nx y\n")};
  }
};

TEST_F(Asking, ForAllPathsCountsListsAndRanksThem) {
  const Ended text = run(diamond({"path", "a", "e", "--all"}));
  EXPECT_THAT(text.out,
              AllOf(HasSubstr("2 shortest paths of 3 hops, and no others"),
                    HasSubstr("  a > c > d > e\n"), HasSubstr("On most of them: d (100%)")));
  const auto line =
      run(diamond({"path", "a", "e", "--all", "--max-paths=1", "--format=jsonl"})).lines().at(0);
  EXPECT_EQ(line["path_count"], 2);
  EXPECT_EQ(line["all_paths"], true);
  EXPECT_EQ(line["paths"], nlohmann::json::array({line["path"]}));
  EXPECT_THAT(run(diamond({"path", "a", "d", "--all", "--format=csv"})).out,
              HasSubstr("a > b > d,,2,true\n"));
  EXPECT_EQ(run(diamond({"path", "a", "e", "--all", "--max-error=1"})).exit, 2);
}

TEST_F(Asking, ForAllPathsIsUnfinishedUntilTheyAreProvenToBeAll) {
  serve(graph_of("s-a s-b s-c s-d a-w b-x c-y d-z w-t x-t y-t z-t"));
  const Words words = Words{"path", "s", "t", "--all", "--format=jsonl", "--budget=3"} + api();
  const Ended first = run(words);
  EXPECT_EQ(first.exit, 3);
  EXPECT_EQ(first.lines().at(0)["exact"], true);
  EXPECT_EQ(first.lines().at(0)["all_paths"], false);
  EXPECT_EQ(first.lines().at(0)["reason"], "budget");
  const Ended second = run(words);
  EXPECT_EQ(second.exit, 0);
  EXPECT_EQ(second.lines().at(0)["path_count"], 4);
  EXPECT_EQ(server->stats().requests, 6);
}

TEST_F(Asking, ToAvoidNodesHoldsForOneRun) {
  serve(graph_of("a-b b-d a-c c-x x-d"));
  const Words words = Words{"path", "a", "d"} + api();
  EXPECT_THAT(run(words + Words{"--avoid", "b"}).out,
              HasSubstr("a > c > x > d  (3 hops, shortest)"));
  EXPECT_THAT(run(words + Words{"--avoid-file", dir.write("out", "b\nx\n")}).out,
              HasSubstr("nodes that were avoided"));
  EXPECT_THAT(run(words).out, HasSubstr("a > b > d"));
  EXPECT_THAT(run(words + Words{"--avoid", "a"}).err, HasSubstr("both asked about and avoided"));
  EXPECT_THAT(run(diamond({"path", "a", "d", "--avoid", "bb"})).err,
              HasSubstr("--avoid \"bb\" was not found"));
}

TEST_F(Asking, ToAvoidANameThatAnOfflineStoreCannotResolveLeavesThePairUndecided) {
  serve(graph_of("a-b b-c"), {.dialect = "steam"});
  const Words words = Words{"path", server->id_of(0), server->id_of(2)} + api();
  ASSERT_EQ(run(words).exit, 0);
  const Ended ended = run(words + Words{"--offline", "--avoid", "b"});
  EXPECT_EQ(ended.exit, 3);
  EXPECT_THAT(ended.out, HasSubstr("undecided, because the store does not hold enough"));
  EXPECT_THAT(ended.out, testing::Not(HasSubstr("best so far")));
}

TEST_F(Asking, AReportSaysWhatItLeavesOutAndIsNeverBlank) {
  run(diamond({"around", "a", "--avoid", "b", "--report", dir.path("r.html")}));
  EXPECT_THAT(read_file(dir.path("r.html")), HasSubstr("which were avoided"));
  run(diamond({"path", "a", "x", "--report", dir.path("r.svg")}));
  EXPECT_THAT(read_file(dir.path("r.svg")), HasSubstr("There is no path"));
  EXPECT_THAT(run(diamond({"path", "a", "e", "--report", dir.path("r.png")})).err,
              HasSubstr("name an .html or .svg file"));

  serve(graph_of("a-b a-c"), {.dialect = "bluesky", .hidden = {"b"}});
  const Ended ended = run(Words{"around", "a.example", "--out", dir.path("o.csv")} + api());
  EXPECT_EQ(ended.exit, 3);
  EXPECT_THAT(ended.err, HasSubstr("somebody who is gone or private"));
}

TEST_F(Asking, AProbeTriesABatch) {
  serve(graph_of("a-b"), {.dialect = "github", .token = "secret"});
  const auto probe = [&](const std::string& more) {
    return Process(
               {Words{"probe", server->name_of(0), "--base-url", server->url(), "--store",
                      dir.path("s"), "--api", dir.write("own.toml", "extends = 'github'\n" + more)},
                {"GITHUB_TOKEN=secret"}})
        .wait();
  };
  EXPECT_THAT(probe("").out,
              AllOf(HasSubstr("1 item for this node"), HasSubstr("configuration fits")));
  EXPECT_THAT(probe("batch.items = '/dta'").out, HasSubstr("batch.items = \"/dta\""));
}

TEST_F(Asking, FromToAndAmongTakeOneNameALine) {
  const std::string names = dir.write("names", "a\ne\nx\na\n");
  EXPECT_THAT(column(run(diamond({"batch", names, "--from", "b", "--format=jsonl"})), "length"),
              ElementsAre(1, 2, nullptr, 1));
  EXPECT_THAT(column(run(diamond({"batch", names, "--to", "b", "--format=jsonl"})), "source"),
              ElementsAre("a", "e", "x", "a"));
  EXPECT_EQ(run(diamond({"batch", names, "--among", "--matrix", dir.path("m.csv")})).exit, 0);
  EXPECT_EQ(read_file(dir.path("m.csv")), "source,a,e,x\na,0,3,inf\ne,3,0,inf\nx,inf,inf,0\n");
  run(diamond({"batch", names, "--among", "--edges=directed", "--matrix", dir.path("m.csv")}));
  EXPECT_THAT(read_file(dir.path("m.csv")), HasSubstr("a,0,3,inf\ne,inf,0,inf\n"));
  EXPECT_EQ(run(diamond({"batch", names, "--among", "--to", "b"})).exit, 2);
  EXPECT_THAT(run(diamond({"batch", names})).err, HasSubstr("add --from ID, --to ID or --among"));
}

TEST_F(Asking, AroundSaysWhatItWillCostAndWhatIsMissing) {
  serve(graph_of(star_links(80)));
  const Words words = Words{"around", "hub", "--out", dir.path("near.csv"), "--budget=50"} + api();
  const Ended first = run(words);
  EXPECT_EQ(first.exit, 3);
  EXPECT_THAT(first.err, AllOf(HasSubstr("80 nodes at 1 hop, for roughly 80 requests"),
                               HasSubstr("edges of 31 nodes at the last hop")));
  EXPECT_THAT(read_file(dir.path("near.csv")), HasSubstr("complete,unfetched,Undirected,"));
  EXPECT_EQ(run(words).exit, 0);
  EXPECT_EQ(server->stats().requests, 81);
  run(Words{"export", "--out", dir.path("known.csv")} + api());
  EXPECT_EQ(read_file(dir.path("near.csv")), read_file(dir.path("known.csv")));
  EXPECT_EQ(run(Words{"around", "nobody", "--out", dir.path("x.csv")} + api()).exit, 2);
}

TEST_F(Asking, GetsAReasonAndAdviceWithEveryAnswerThatIsNoProof) {
  serve(graph_of("a-b b-a b-c c-d d-c c-e e-c", Edges::directed), {.dialect = "bluesky"});
  const Ended apart = run(Words{"path", "a.example", "d.example"} + api());
  EXPECT_THAT(apart.out,
              AllOf(HasSubstr("a.example is cut off, and joined to at most 1 other"),
                    HasSubstr("only mutual follows were counted"), HasSubstr("--edges either")));
  EXPECT_THAT(run(Words{"path", "nobody.example", "no.example"} + api()).err,
              Not(HasSubstr("0 nodes")));

  serve(graph_of("s-h h-g g-t s-x x-y y-z z-t"), {.hidden = {"h", "g"}});
  const auto line = run(Words{"path", "s", "t", "--format=jsonl"} + api("hidden")).lines().at(0);
  EXPECT_THAT(line["in_the_way"], testing::AnyOf("h", "g"));
  EXPECT_THAT(line["explanation"].get<std::string>(),
              HasSubstr("the list of " + line["in_the_way"].get<std::string>()));
}

TEST_F(Asking, ThoseWhoAskNotToBeShownAreUnnamedInReportsAndMarkedInData) {
  serve(graph_of("ann-shy shy-bo bo-coy"), {.dialect = "bluesky", .discreet = {"shy", "coy"}});
  const std::string names = dir.write("names", "ann.example\ncoy.example\n");
  for (const Words& command : {Words{"path", "ann.example", "coy.example", "--all"},
                               {"batch", names, "--among"},
                               {"batch", names, "--to", "bo.example"},
                               {"around", "coy.example", "--hops=3"}}) {
    ASSERT_EQ(run(command + Words{"--report", dir.path("r.html")} + api()).exit, 0);
    const std::string page = read_file(dir.path("r.html"));
    EXPECT_THAT(page, HasSubstr("unnamed 1")) << command[0];
    for (const std::string& secret : {std::string("shy.example"), std::string("coy.example"),
                                      server->id_of(1), server->id_of(3)})
      EXPECT_THAT(page, Not(HasSubstr(secret))) << command[0];
  }
  EXPECT_THAT(read_file(dir.path("r.html")),
              HasSubstr("href=\"https://bsky.app/profile/" + server->id_of(0) + "\""));
  const Words pair = Words{"path", "ann.example", "bo.example"} + api();
  EXPECT_THAT(run(pair + Words{"--format=jsonl"}).lines().at(0)["discreet"],
              ElementsAre(server->id_of(1)));
  EXPECT_THAT(run(pair + Words{"--format=csv"}).out, HasSubstr("," + server->id_of(1) + ","));
  run(Words{"export", "--out", dir.path("known.csv")} + api());
  EXPECT_THAT(read_file(dir.path("known.csv")),
              AllOf(HasSubstr("source_discreet,target_discreet,type,"),
                    HasSubstr("false,true,Undirected")));
}

TEST_F(Asking, AProfileAddressMustBeOnTheWeb) {
  const std::string config =
      dir.write("odd.toml", "extends = 'mock'\nnames.profile_url = 'javascript:alert({id})'");
  EXPECT_THAT(run({"status", "--api", config}).err, HasSubstr("must start with http://"));
}

TEST_F(Asking, SteamNamesOfABatchShareARequest) {
  serve(graph_of("a-b b-c c-d"), {.dialect = "steam"});
  const Ended ended = run(Words{"batch", write_pairs({{server->id_of(0), server->id_of(1)},
                                                      {server->id_of(2), server->id_of(3)}})} +
                          api());
  EXPECT_THAT(ended.out, AllOf(HasSubstr("Player a > Player b"), HasSubstr("Player c > Player d")));
  EXPECT_EQ(server->stats().requests, 3);
}

}  // namespace
}  // namespace wormpath::test
