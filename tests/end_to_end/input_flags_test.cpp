// The flags that describe input files, and what the program says about those files.
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using InputFlags = ProgramTest;

constexpr const char* nominations = "me,best,next\nann,bo,cy\nbo,cy,di\ncy,di,ann\ndi,ann,bo\n";

TEST_F(InputFlags, ARefusalNamesTheFlagThatReachesTheFile) {
  const std::string table = dir.write("table.csv", nominations);
  const Words path{"path", "ann", "cy", "--graph", table};
  EXPECT_THAT(run(path).err, HasSubstr(" --columns "));
  EXPECT_THAT(run(path + Words{"--columns", "me,best"}).out, HasSubstr("2 hops"));
  EXPECT_THAT(run(path + Words{"--graph-columns", "me,next"}).out, HasSubstr("1 hop"));
  EXPECT_EQ(run(path + Words{"--columns", "1,2", "--graph-columns", "1,3"}).exit, 2);

  const Words batch{"batch", table, "--graph", table, "--columns", "me,next"};
  EXPECT_THAT(run(batch).err, HasSubstr(" --graph-columns "));
  EXPECT_THAT(run(batch + Words{"--graph-columns", "me,best"}).out, HasSubstr("2 hops"));

  const Words avoiding =
      path + Words{"--graph-columns", "1,2", "--avoid-file", dir.write("roster", "Bo,bo\nDi,di\n")};
  EXPECT_THAT(run(avoiding).err, HasSubstr(" --avoid-columns "));
  EXPECT_EQ(run(avoiding + Words{"--avoid-columns", "2"}).exit, 1);
  EXPECT_EQ(run(avoiding + Words{"--columns", "2"}).exit, 1);
}

TEST_F(InputFlags, AStoreDoesNotServeOtherColumnsOfItsGraph) {
  const Words path{"path",
                   "ann",
                   "cy",
                   "--graph",
                   dir.write("table.csv", nominations),
                   "--store",
                   dir.path("store.sqlite"),
                   "--columns"};
  EXPECT_EQ(run(path + Words{"me,best"}).exit, 0);
  EXPECT_EQ(run(path + Words{"1,2", "--header"}).exit, 0);
  EXPECT_EQ(run(path + Words{"me,next"}).exit, 2);
}

TEST_F(InputFlags, AMissingValueJoinsNobodyUnlessItIsARealName) {
  const Words path{"path", "ZA",      "AO",
                   "-q",   "--graph", dir.write("borders", "ZA,NA\nNA,AO\nZA,LS\n")};
  const Ended missing = run(path);
  EXPECT_EQ(missing.exit, 1);
  EXPECT_THAT(missing.err, HasSubstr("2 missing values"));
  EXPECT_THAT(run(path + Words{"--real-name", "NA"}).out, HasSubstr("ZA > NA > AO"));
}

TEST_F(InputFlags, SimilarNamesAreMentionedWhenThereIsNoPath) {
  for (const char* twin : {"ÉVA", "@éva", "éva\u200e"}) {
    const std::string graph = dir.write("links", std::string("ann,éva\n") + twin + ",cy\n");
    EXPECT_THAT(run({"path", "ann", "cy", "--graph", graph}).err, HasSubstr("differ only in"));
  }
  const std::string graph = dir.write("links", "ann,bo\nBo,cy\n");
  EXPECT_THAT(run({"path", "ann", "bo", "--graph", graph}).err, Not(HasSubstr("differ")));
  EXPECT_THAT(run({"path", "@ann", "bo", "--graph", graph}).err, HasSubstr("differ only in an @"));
  EXPECT_THAT(run({"path", "1", "2", "--graph", dir.write("ids", "1\t1001\n1,001\t2\n")}).err,
              HasSubstr("how the number is written"));
  const std::string pasted = dir.write("links", "Ann\u00a0Lee,bo\nAnn Lee,cy\nbo,cy\n");
  EXPECT_THAT(run({"path", "bo", "cy", "--graph", pasted}).err, HasSubstr("invisible"));
}

}  // namespace
}  // namespace wormpath::test
