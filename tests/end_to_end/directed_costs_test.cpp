// Tests that cores and batches on directed edges waste no requests, and name the true obstacle.
#include "support/program.hpp"
#include "wormpath/report.hpp"

namespace wormpath::test {
namespace {

using testing::Each;
using testing::HasSubstr;
using testing::Not;

class DirectedCosts : public ProgramTest {
 protected:
  /// Runs a command on directed edges with a new store.
  Ended run_afresh(const Words& command) {
    return run(command + api(std::to_string(++stores_)) +
               Words{"--edges", "directed", "--rate", "100000/1s", "--format", "jsonl", "--summary",
                     dir.path("s.json")});
  }
  int last_requests() const { return read_json("s.json")["requests"]; }

 private:
  int stores_ = 0;
};

TEST_F(DirectedCosts, NoCoreIsGrownForWorkThatNeedsUndirectedEdges) {
  serve(graph_of("a-b b-c c-a", Edges::directed), {.dialect = "github"});
  for (const Words& command :
       {Words{"core", "--index"}, Words{"path", "a", "c", "--method", "e"}}) {
    const Ended ended = run_afresh(command + Words{"--core-size", "3", "--seed", "a"});
    EXPECT_EQ(ended.exit, 2);
    EXPECT_THAT(ended.err, HasSubstr("needs undirected edges"));
    EXPECT_EQ(last_requests(), 0);
  }
}

TEST_F(DirectedCosts, OneRequestVerifiesTheTargetsOfManyPairs) {
  Links links;
  std::vector<Inquiry> pairs;
  for (int i = 0; i < 250; ++i) {
    const std::string title = "Page " + std::to_string(i);
    links.insert(links.end(), {{"Hub", title}, {title, "Far " + std::to_string(i)}});
    pairs.push_back({"Hub", title});
  }
  serve(graph_of(links, Edges::directed), {.dialect = "mediawiki"});
  const Words batch{"batch", write_pairs(pairs)};
  for (const Words& command : {batch, batch + Words{"--budget", "200"}}) {
    const Ended ended = run_afresh(command);
    EXPECT_EQ(ended.lines().size(), pairs.size()) << ended.err;
    EXPECT_THAT(column(ended, "exact"), Each(true));
    EXPECT_LE(last_requests(), 20);
  }
}

TEST_F(DirectedCosts, ABudgetThatIsNotSpentIsNotBlamed) {
  // Hidden lists leave every pair open, and the first pairs cost far more than the others.
  Links links;
  std::vector<Inquiry> pairs;
  mock::Options options{.dialect = "mastodon"};
  for (int i = 0; i < 30; ++i) {
    const std::string number = std::to_string(i);
    links.insert(links.end(), {{"s" + number, "hidden1"}, {"hidden2", "t" + number}});
    pairs.push_back({"s" + number, "t" + number});
  }
  for (int costly = 0; costly < 8; ++costly) {
    for (int i = 0; i < 40; ++i) {
      const std::string number = std::to_string(costly) + "x" + std::to_string(i);
      links.insert(links.end(), {{pairs[costly].source, "idol" + number},
                                 {"fan" + number, pairs[costly].target}});
    }
  }
  options.hidden = {"hidden1", "hidden2"};
  serve(graph_of(links, Edges::directed), options);
  const Ended ended = run_afresh({"batch", write_pairs(pairs), "--budget", "862"});
  EXPECT_THAT(ended.err, HasSubstr("may not fit"));
  EXPECT_LT(last_requests(), 862);
  EXPECT_THAT(column(ended, "reason"), Each("hidden"));
  EXPECT_THAT(ended.err, Not(HasSubstr("budget is spent")));
}

TEST(AuditSentence, BlamesNoBudgetForPathsThatWereFoundAfterTheSample) {
  const AuditReport audit{.sampled = 9, .solved = 5, .judged = 5, .unproven = 7, .checked = 5};
  EXPECT_THAT(describe_audit(audit), HasSubstr("smaller than was asked for"));
  EXPECT_THAT(describe_audit(audit), Not(HasSubstr("budget")));
}

}  // namespace
}  // namespace wormpath::test
