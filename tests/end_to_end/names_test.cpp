// Names beside ids, files that are asked about again, and columns that a batch carries through.
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;

class NamedNodes : public ProgramTest {
 protected:
  Words with_nodes(const std::string& table) const {
    return {"--graph", dir.write("edges.txt", "1 2\n2 3\n3 4\n1 5\n5 6\n6 4\n"), "--nodes",
            dir.write("nodes.csv", table)};
  }
  const std::string people = "Id,Label\n1,Ann\n2,Bo\n3,\"Cy, Jr\"\n4,Di\n5,Bo\n6,2\n7,Lone\n";
};

TEST_F(NamedNodes, CanBeTypedInEveryQuestionAndAreShown) {
  const Words graph = with_nodes(people);
  const nlohmann::json line =
      run(Words{"path", "Ann", "Cy, Jr", "--format=jsonl"} + graph).lines().at(0);
  EXPECT_THAT(line["path"], testing::ElementsAre("1", "2", "3"));
  EXPECT_THAT(line["names"], testing::ElementsAre("Ann", "Bo", "Cy, Jr"));
  EXPECT_THAT(run(Words{"path", "Ann", "Di", "--avoid", "Cy, Jr"} + graph).out,
              HasSubstr("Ann > Bo > 2 > Di"));
  EXPECT_THAT(run(Words{"path", "Ann", "Lone"} + graph).out, HasSubstr("no path"));
  EXPECT_EQ(run(Words{"core", "--seed", "Di", "--core-size", "2"} + graph).exit, 0);
  run(Words{"around", "Di", "--out", dir.path("near.graphml")} + graph);
  EXPECT_THAT(read_file(dir.path("near.graphml")), HasSubstr(R"(<data key="label">Cy, Jr</data>)"));
  EXPECT_THAT(run(Words{"path", "Anne", "Di"} + graph).err, HasSubstr("did you mean \"Ann\""));
}

TEST_F(NamedNodes, ComeFromTheColumnsBesideTheIds) {
  for (const char* table :
       {"source,target,source_name,target_name\n1,2,Ann,Bo\n2,3,NA,Cy\n4,,Di,\n",
        "From Id,From Label,To Id,To Label\n1,Ann,2,Bo\n2,Bo,3,Cy\n"}) {
    const Words graph{"--graph", dir.write("edges.csv", table)};
    EXPECT_THAT(run(Words{"path", "1", "3"} + graph).out, HasSubstr("(2 hops")) << table;
    EXPECT_THAT(run(Words{"path", "Ann", "Cy"} + graph).out, HasSubstr("Ann > Bo > Cy")) << table;
  }
}

TEST_F(NamedNodes, AnExportThatWasCutDownKeepsItsIds) {
  const Words question{"path", "@ann", "Cy", "--graph",
                       dir.write("cut.csv",
                                 "source,target,source_name,target_name\n"
                                 "'@ann,NA,Ann,Bo\nNA,3,Bo,Cy\n")};
  EXPECT_THAT(run(question).err, HasSubstr("--real-name"));
  EXPECT_THAT(run(question + Words{"--real-name", "NA"}).out, HasSubstr("Ann > Bo > Cy"));
}

TEST_F(NamedNodes, AWarningAboutTheGraphsColumnsNamesTheGraphsFlag) {
  const Words batch{"batch", dir.write("pairs", "ann,bo\n"), "--graph",
                    dir.write("edges.csv", "ann,bo,work\ncy,di,school\n")};
  EXPECT_THAT(run(batch).err, HasSubstr("--graph-columns 1,2 or --graph-columns 1,3"));
  EXPECT_THAT(run(batch + Words{"--graph-columns", "1,2"}).err, Not(HasSubstr("columns")));
}

TEST_F(NamedNodes, ASharedNameIsRefusedWithItsCandidates) {
  const Words graph = with_nodes(people);
  for (const Words& question :
       {Words{"path", "Bo", "Di"}, Words{"path", "Ann", "Di", "--avoid", "Bo"},
        Words{"path", "Ann", "Di", "--avoid-file", dir.write("avoid", "Bo\n")},
        Words{"around", "Bo", "--out", dir.path("near.csv")},
        Words{"core", "--seed", "Bo", "--core-size", "2"}}) {
    const Ended ended = run(question + graph);
    EXPECT_EQ(ended.exit, 2) << question[0];
    EXPECT_THAT(ended.err, HasSubstr(R"("2", "5")"));
  }
  const Ended batch =
      run(Words{"batch", dir.write("pairs", "Bo,Di\nAnn,Di\n"), "--format=jsonl"} + graph);
  EXPECT_THAT(column(batch, "status"), testing::ElementsAre("undecided", "found"));
  EXPECT_THAT(batch.lines().at(0)["problem"].get<std::string>(), HasSubstr(R"("2", "5")"));
}

TEST_F(NamedNodes, AnIdWinsOverAnotherNodesNameWithAWarning) {
  const Words graph = with_nodes(people);
  const Ended plain = run(Words{"path", "Ann", "2"} + graph);
  EXPECT_THAT(plain.out, HasSubstr("Ann > Bo  (1 hop"));
  EXPECT_THAT(plain.err, AllOf(HasSubstr("\"name:2\""), HasSubstr("\"id:2\"")));
  EXPECT_THAT(run(Words{"path", "Ann", "name:2"} + graph).out, HasSubstr("(2 hops"));
  EXPECT_THAT(run(Words{"path", "Ann", "id:2"} + graph).err, Not(HasSubstr("also the name")));
}

TEST_F(NamedNodes, AStoreFitsTheGraphWithOrWithoutThem) {
  const Words graph = with_nodes(people);
  const Words store{"--store", dir.path("graph.sqlite")};
  EXPECT_EQ(run(Words{"path", "Bo", "4", "--graph", graph[1]} + store).exit, 1);
  EXPECT_EQ(run(Words{"path", "Ann", "Di"} + graph + store).exit, 0);
  EXPECT_EQ(run(Words{"path", "Lone", "Di"} + graph + store).exit, 1);
  EXPECT_EQ(run(Words{"path", "1", "4", "--graph", graph[1]} + store).exit, 0);
}

TEST_F(NamedNodes, TheirColumnsAreFoundOrAskedFor) {
  const Words question{"path", "Ann", "3"};
  for (const char* table : {"1,Ann\n2,Bo\n3,Cy\n", "who;code\nAnn;1\nBo;2\nCy;3\n",
                            ",id,name\n0,1.0,Ann\n1,2.0,Bo\n2,3.0,Cy\n",
                            "Our people\n\nid\tlabel\tname\n1\tred\tAnn\n2\tred\tBo\n3\tred\tCy\n"})
    EXPECT_THAT(run(question + with_nodes(table)).out, HasSubstr("Ann > Bo > Cy")) << table;
  const Words unclear = with_nodes("id,first,last\n1,Ann,Lee\n2,Bo,Kim\n3,Cy,Roy\n");
  EXPECT_THAT(run(question + unclear).err, HasSubstr("--node-columns"));
  EXPECT_THAT(run(question + unclear + Words{"--node-columns", "id,first"}).out,
              HasSubstr("Ann > Bo > Cy"));
  for (const char* table : {"1,2\n2,3\n3,4\n", "id,name\n8,Ann\n", "id,name\n1,Lee, Ann\n2,Bo\n"})
    EXPECT_EQ(run(question + with_nodes(table)).exit, 2) << table;
}

class AskedAgain : public ProgramTest, public testing::WithParamInterface<const char*> {};

TEST_P(AskedAgain, ExportsAndAnswersMeanTheSameNodesToAnEmptyStore) {
  serve(graph_of("ann-bo bo-cy"), {.dialect = GetParam()});
  const std::string center = server->name_of(1);
  for (const std::string file : {"near.csv", "near.graphml"}) {
    run(Words{"around", center, "--out", dir.path(file)} + api());
    const Ended edges = run(Words{"batch", dir.path(file), "--format=csv"} + api(file + ".sqlite"));
    const Ended again =
        run(Words{"batch", dir.write("answers.csv", edges.out), "--format=jsonl"} + api());
    EXPECT_THAT(column(again, "length"), testing::ElementsAre(1, 1)) << edges.out << edges.err;
    EXPECT_THAT(column(again, "source_id"), testing::Each(server->id_of(1)));
  }
}

INSTANTIATE_TEST_SUITE_P(Presets, AskedAgain,
                         testing::Values("github", "gitea", "bluesky", "mastodon", "steam"));

using Renamed = ProgramTest;

TEST_F(Renamed, AnswersKeepToTheirIdsUnlessTheColumnsAreChosen) {
  serve(graph_of("ann-bo bo-cy cy-di"), {.dialect = "github"});
  const std::string pairs = dir.write("pairs", "ann,cy\n");
  const std::string csv =
      dir.write("a.csv", run(Words{"batch", pairs, "--format=csv"} + api()).out);
  const std::string json =
      dir.write("a.jsonl", run(Words{"batch", pairs, "--format=jsonl"} + api()).out);
  server->rename(0, "anna");
  server->rename(3, "ann");
  for (const std::string& answers : {csv, json}) {
    const Ended again = run(Words{"batch", answers, "--format=jsonl"} + api("new.sqlite"));
    EXPECT_THAT(column(again, "source"), testing::ElementsAre("ann"));
    EXPECT_THAT(column(again, "length"), testing::ElementsAre(2));
    EXPECT_THAT(again.err, HasSubstr("whose name is now \"anna\""));
  }
  EXPECT_THAT(run(Words{"batch", csv, "--columns", "source,target"} + api("new.sqlite")).out,
              HasSubstr("ann > cy  (1 hop"));
}

using ExportAsGraph = ProgramTest;

TEST_F(ExportAsGraph, KeepsDiscreetPeopleUnnamedInReports) {
  serve(graph_of("ann-shy shy-bo"), {.dialect = "bluesky", .discreet = {"shy"}});
  for (const char* file : {"near.csv", "near.graphml"}) {
    run(Words{"around", "shy.example", "--out", dir.path(file)} + api());
    EXPECT_THAT(run({"path", "ann.example", "bo.example", "--graph", dir.path(file),
                     "--edges=mutual", "--report", dir.path("path.html")})
                    .out,
                HasSubstr("ann.example > shy.example > bo.example"));
    EXPECT_THAT(read_file(dir.path("path.html")),
                AllOf(HasSubstr("ann.example"), Not(HasSubstr("shy.ex"))));
  }
}

using AnswersAsInput = ProgramTest;

TEST_F(AnswersAsInput, AreTheirPathsAsAGraphAndAreRefusedAsText) {
  const Words batch{"batch", dir.write("pairs", "a,c\na,x\n"), "--graph",
                    dir.write("edges", "a b\nb c\nx y\n")};
  for (const char* format : {"--format=csv", "--format=jsonl"}) {
    const Words graph{"--graph", dir.write("answers", run(batch + Words{format}).out)};
    EXPECT_THAT(run(Words{"path", "a", "c"} + graph).out, HasSubstr("a > b > c"));
    EXPECT_EQ(run(Words{"path", "a", "x"} + graph).exit, 1);
  }
  const Ended text = run({"batch", dir.write("answers", run(batch).out), "--graph", batch[3]});
  EXPECT_EQ(text.exit, 2);
  EXPECT_THAT(text.err, HasSubstr("--format csv"));
}

using KeptColumns = ProgramTest;

TEST_F(KeptColumns, FollowTheAnswersOfTheirRows) {
  const Words graph{"--graph", dir.write("edges", "a b\nb c\n"), "--keep-columns"};
  const std::string pairs =
      dir.write("pairs.csv", "status,source,target,note\nnew,a,c,=1+1\nold,NA,b,x\nold,a,b,-0.5\n");
  EXPECT_THAT(run(Words{"batch", pairs, "--format=csv"} + graph).out,
              AllOf(HasSubstr(",reason,input_status,note\n"), HasSubstr("a > b > c,,new,'=1+1\n"),
                    EndsWith("a > b,,old,-0.5\n")));
  const nlohmann::json line = run(Words{"batch", pairs, "--format=jsonl"} + graph).lines().at(0);
  EXPECT_EQ(line["status"], "found");
  EXPECT_EQ(line["input_status"], "new");
  EXPECT_EQ(line["note"], "=1+1");
  const std::string names = dir.write("names.csv", "team,handle\nred,c\n");
  EXPECT_THAT(run(Words{"batch", names, "--from", "a", "--format=csv"} + graph).out,
              EndsWith(",red\n"));
  EXPECT_EQ(run(Words{"batch", pairs} + graph).exit, 2);
  EXPECT_EQ(run(Words{"batch", names, "--among", "--format=csv"} + graph).exit, 2);
}

}  // namespace
}  // namespace wormpath::test
