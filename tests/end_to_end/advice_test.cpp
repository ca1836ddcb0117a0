// Each test provokes a piece of advice on the command line, follows it, and sees that it works.
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Advice : public ProgramTest {
 protected:
  static nlohmann::json answer(const Words& words) {
    return run(Words{"path", "--format", "jsonl"} + words).lines().at(0);
  }
  static std::string why(const Words& words) { return answer(words).value("explanation", ""); }
  static bool is_proven(const Words& words) { return answer(words)["exact"]; }

  /// Runs `path`, `around` and `batch`, and returns everything that they print and their reports.
  std::vector<std::string> all_commands(const Words& ends, const Words& source) const {
    std::vector<std::string> texts;
    for (const Words& command : {Words{"path"} + ends, Words{"around", ends[0], "--hops", "2"},
                                 Words{"batch", write_pairs({{ends[0], ends[1]}})}}) {
      const Ended ended = run(command + source + Words{"--report", dir.path("report.html")});
      texts.insert(texts.end(), {ended.out + ended.err, read_file(dir.path("report.html"))});
    }
    return texts;
  }

  const std::string chain = "a-b b-c c-d d-e e-f f-g";
  /// Only the whole list of b or c rules out a path from a to d that is shorter than the one by x.
  const std::string wide = "a-b b-p b-q b-r d-c c-s c-t c-u a-x x-y y-z z-d";
};

TEST_F(Advice, RunningAgainFinishesAJobWithABudget) {
  serve(graph_of(chain));
  const Words job = Words{"a", "g", "--budget", "2"} + api();
  EXPECT_THAT(why(job), HasSubstr("run this again to go on"));
  why(job);
  EXPECT_TRUE(is_proven(job));
}

TEST_F(Advice, IsToRaiseTheBudgetWhereRunningAgainWouldGetNoFurther) {
  serve(graph_of(chain));
  const Words graph{"--graph", write_graph(*graph_of(chain))};
  for (const Words& job : {api() + Words{"--budget", "0"}, graph + Words{"--budget", "2"},
                           api() + Words{"--budget", "2", "--max-age", "0"}}) {
    const Ended ended = run(Words{"path", "a", "g"} + job);
    EXPECT_THAT(ended.out + ended.err,
                AllOf(HasSubstr("raise --budget"), Not(HasSubstr("to go on"))));
    EXPECT_TRUE(is_proven(Words{"a", "g"} + job + Words{"--budget", "50"}));
  }
}

TEST_F(Advice, AskingAgainSeesWhatHasChanged) {
  serve(graph_of("a-b c-d"));
  EXPECT_THAT(why(Words{"a", "d", "--offline"} + api()), HasSubstr("without --offline"));
  EXPECT_THAT(why(Words{"a", "d"} + api()), HasSubstr("--max-age 0 asks again"));
  EXPECT_THAT(why(Words{"a", "d", "--offline"} + api()), HasSubstr(", without --offline"));
  serve(graph_of("a-b b-c c-d"));
  EXPECT_TRUE(is_proven(Words{"a", "d", "--max-age", "0", "--moved"} + api()));
}

TEST_F(Advice, ReadingLinksEitherWayTakesAnotherStoreForAGraph) {
  const Words job{"a", "b", "--graph", dir.write("edges", "b a\n")};
  EXPECT_THAT(why(job + Words{"--edges", "directed", "--store", dir.path("one")}),
              HasSubstr("--edges either, with another --store,"));
  EXPECT_THAT(run(Words{"path"} + job + Words{"--store", dir.path("one")}).err,
              AllOf(HasSubstr("another file with --store"), Not(HasSubstr("--moved"))));
  EXPECT_TRUE(is_proven(job + Words{"--edges", "either", "--store", dir.path("two")}));
}

TEST_F(Advice, AHigherCapIsAdvisedForACappedListAndReadsIt) {
  serve(graph_of(wide), {.dialect = "mastodon"});
  for (const Words& source : {api(), Words{"--graph", write_graph(*graph_of(wide))}}) {
    const Words capped = source + Words{"--page-size", "2", "--max-pages", "1"};
    EXPECT_EQ(answer(Words{"a", "d"} + capped)["cause"], "capped");
    EXPECT_THAT(all_commands({"a", "d"}, capped), testing::Each(HasSubstr("a higher --max-pages")));
    EXPECT_TRUE(is_proven(Words{"a", "d"} + capped + Words{"--max-pages", "9"}));
  }
}

TEST_F(Advice, NoHigherCapIsAdvisedForAListThatTheServerCutsShort) {
  serve(graph_of(wide), {.dialect = "mastodon", .short_lists = {"b", "c"}});
  EXPECT_EQ(answer(Words{"a", "d"} + api())["cause"], "incomplete");
  EXPECT_THAT(all_commands({"a", "d"}, api()), testing::Each(Not(HasSubstr("max-pages"))));
}

TEST_F(Advice, AnAccountOnAnotherServerIsNamedAsTheCause) {
  serve(graph_of(wide), {.dialect = "mastodon", .remote = {"b", "c"}});
  EXPECT_EQ(answer(Words{"a", "d"} + api())["cause"], "other_server");
  EXPECT_THAT(all_commands({"a", "d"}, api()),
              testing::Each(AllOf(HasSubstr("another server"), Not(HasSubstr("max-pages")))));
  EXPECT_THAT(why(Words{"a", "d"} + api()), HasSubstr("--base-url and another --store"));
  serve(graph_of(wide), {.dialect = "mastodon"});
  EXPECT_TRUE(is_proven(Words{"a", "d"} + api("other.sqlite")));
}

TEST_F(Advice, AnAccountThatTheServerHasNotMetIsNoCappedList) {
  serve(graph_of(chain), {.dialect = "mastodon"});
  EXPECT_EQ(answer(Words{"di@far.example", "a"} + api())["cause"], "source_on_other_server");
  EXPECT_THAT(why(Words{"a", "di@far.example", "--offline"} + api()),
              AllOf(HasSubstr("di@far.example lives on another server"), Not(HasSubstr("capped"))));
}

TEST_F(Advice, APlanDoesNotCallUnprovenAnswersExact) {
  serve(graph_of("a-b b-c c-d"), {.hidden = {"b", "c"}});
  const Ended ended =
      run(Words{"batch", write_pairs({{"a", "d"}, {"a", "b"}}), "--budget", "99"} + api());
  EXPECT_THAT(ended.err,
              AllOf(HasSubstr("left 1 answer unproven"), Not(HasSubstr("exact answers"))));
  EXPECT_THAT(
      run(Words{"batch", write_pairs({{"a", "b"}, {"a", "nobody"}}), "--budget", "99"} + api()).err,
      HasSubstr("exact answers fit"));
}

TEST_F(Advice, AnUnprovenPathIsProvenByTheOptionThatIsNamed) {
  const Words job{"0",           "20", "--graph", write_graph(*graph_of(grid_links(7, 3))),
                  "--core-size", "3",  "--seed",  "10"};
  EXPECT_THAT(why(job + Words{"--max-error", "99"}), HasSubstr("--max-error 0 proves it"));
  EXPECT_TRUE(is_proven(job + Words{"--max-error", "0"}));
  EXPECT_THAT(why(job), HasSubstr("--method exact gives one"));
  EXPECT_TRUE(is_proven(job + Words{"--method", "exact"}));
}

}  // namespace
}  // namespace wormpath::test
