// What summaries and reports say about where their results come from, and what they must not say.
#include "session/public_command.hpp"
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Provenances : public ProgramTest {
 protected:
  nlohmann::json provenance_after(const Words& words) const {
    run(words + Words{"--summary", dir.path("summary.json")});
    return read_json("summary.json").at("provenance");
  }
  /// Runs a command against the mock, and returns the file that `--report` names.
  std::string report_after(const Words& words, const std::string& name = "r.html") const {
    run(words + Words{"--report", dir.path(name)} + api());
    return read_file(dir.path(name));
  }
};

TEST_F(Provenances, EverySummaryHasTheSameFields) {
  serve(graph_of("a-b b-c a-x x-c"));
  const std::string names = dir.write("names", "a\nc\n");
  for (const Words& command : {Words{"path", "a", "c", "--budget=0"},
                               {"path", "a", "c"},
                               {"batch", names, "--among"},
                               {"around", "a", "--out", dir.path("near.csv")},
                               {"core", "--seed=a", "--core-size=2"},
                               {"export", "--out", dir.path("known.csv")},
                               {"separation", names},
                               {"brokers", names},
                               {"experiment", "--pairs-file", write_pairs({{"a", "c"}}),
                                "--budget=50", "--out", dir.path("trials")},
                               {"status"},
                               {"probe", "a"},
                               {"forget", "x"}}) {
    SCOPED_TRACE(command[0]);
    const nlohmann::json provenance = provenance_after(command + api());
    Words keys;
    for (const auto& [key, value] : provenance.items()) keys.push_back(key);
    EXPECT_THAT(keys, ElementsAre("api", "avoided", "base_url", "command", "edges", "method",
                                  "newest_fact", "oldest_fact", "random_seed", "version"));
    EXPECT_EQ(provenance["api"], "mock");
    EXPECT_EQ(provenance["base_url"], server->url());
    EXPECT_THAT(provenance["command"].get<std::string>(), HasSubstr("wormpath " + command[0]));
    const bool has_facts = command.back() != "--budget=0" && command[0] != "status" &&
                           command[0] != "probe" && command[0] != "forget";
    EXPECT_EQ(provenance["newest_fact"].is_string(), has_facts);
    EXPECT_EQ(provenance["oldest_fact"].is_string(), has_facts);
  }
  EXPECT_THAT(read_file(dir.path("trials/report.html")), HasSubstr("<dt>Newest fact"));
  EXPECT_THAT(read_file(dir.path("trials/requests.svg")), HasSubstr("\"api\":\"mock\""));
  EXPECT_TRUE(
      provenance_after({"status", "--store", dir.path("store.sqlite")})["command"].is_string());
}

TEST_F(Provenances, TheOptionsAreThoseInEffect) {
  const Words path{"path", "a", "c", "--graph", dir.write("it's", "a b\nb c\na x\nx c\n")};
  nlohmann::json provenance = provenance_after(path);
  EXPECT_TRUE(provenance["api"].is_null() && provenance["oldest_fact"].is_null());
  EXPECT_EQ(provenance["method"], "auto");
  EXPECT_EQ(provenance["avoided"], nlohmann::json::array());
  EXPECT_THAT(provenance["command"].get<std::string>(), HasSubstr(R"(it'\''s')"));

  provenance =
      provenance_after(path + Words{"--edges=directed", "--method=exact", "--random-seed=7",
                                    "--avoid-file", dir.write("out", "nobody\nb\n")});
  EXPECT_EQ(provenance["edges"], "directed");
  EXPECT_EQ(provenance["method"], "exact");
  EXPECT_EQ(provenance["random_seed"], 7);
  EXPECT_THAT(provenance["avoided"], ElementsAre("b"));
}

TEST_F(Provenances, AStudyHasItsMethodsInTheSummary) {
  run({"separation", "--graph", dir.write("edges", "a b\nb c\n"), "--summary", dir.path("s.json")});
  EXPECT_THAT(read_json("s.json").at("methods").get<std::string>(), HasSubstr("wormpath"));
}

TEST_F(Provenances, AReportNamesNobodyWhoAsksNotToBeShown) {
  serve(graph_of("ann-shy shy-bo bo-coy ann-cy cy-bo ann-di"),
        {.dialect = "bluesky", .discreet = {"shy", "coy"}});
  const std::string names = dir.write("names", "ann.example\nbo.example\n");
  const Words avoiding{"--avoid=@Shy.example", "--avoid", "di.example"};
  for (const Words& command :
       {Words{"path", "ann.example", "https://bsky.app/profile/coy.example"},
        {"batch", names, "--from", "coy.example", "--seed", "coy.example", "--core-size=2"},
        {"batch", dir.write("none", "name\n"), "--to", "coy.example"},
        {"around", "coy.example"},
        {"separation", names},
        {"brokers", names}}) {
    const std::string page = report_after(command + avoiding);
    EXPECT_THAT(page, AllOf(HasSubstr("<dd>unnamed, di.example</dd>"),
                            HasSubstr("--avoid=unnamed --avoid di.example"),
                            Not(HasSubstr("hy.example")), Not(HasSubstr("coy.example"))))
        << command[0];
  }
  EXPECT_THAT(report_after({"path", "ann.example", "@coy.example"}, "to-coy.example.svg"),
              AllOf(HasSubstr("\"command\":\"wormpath path ann.example unnamed "),
                    Not(HasSubstr("coy.example"))));
}

TEST_F(Provenances, TheTokenIsNeverInTheCommand) {
  serve(graph_of("a-b"));
  Process({Words{"path", "a", "b", "--summary", dir.path("s3cret.json")} + api(),
           {"WORMPATH_TOKEN=s3cret"}})
      .wait();
  EXPECT_THAT(read_file(dir.path("s3cret.json")),
              AllOf(HasSubstr("REDACTED.json"), Not(HasSubstr("s3cret"))));
}

TEST(PublicCommands, HoldNoCredentialsOfAnyAddress) {
  EXPECT_EQ(public_command(Words{"x", "--base-url", "https://me:p/w@host/v1?key=k#k",
                                 "--base-url=me:pw@host/0123456789abcdef/a%2Bb",
                                 "https://me:pw@host/@ann", "@bo@host", "a b"},
                           Words{"a+b", ""}),
            "x --base-url https://host/v1 --base-url=host/REDACTED/REDACTED https://host/@ann "
            "@bo@host 'a b'");
}

TEST_F(Provenances, APersonWhoIsNamedTwiceAmongOthersCountsOnce) {
  serve(graph_of("ann-bo bo-cy"), {.dialect = "bluesky"});
  const std::string names =
      dir.write("names", "ann.example\n@Ann.example\ncy.example\n" + server->id_of(2) + "\n");
  const Ended ended = run(
      Words{"batch", names, "--among", "--format=jsonl", "--matrix", dir.path("m.csv")} + api());
  EXPECT_THAT(column(ended, "length"), ElementsAre(2));
  EXPECT_THAT(ended.err, HasSubstr("Left out 2 further names"));
  EXPECT_EQ(read_file(dir.path("m.csv")),
            "source,ann.example,cy.example\nann.example,0,2\ncy.example,2,0\n");
  EXPECT_THAT(run(Words{"batch", names, "--from", "ann.example"} + api()).err,
              HasSubstr("In 1 pair, both names stand for one node"));
}

}  // namespace
}  // namespace wormpath::test
