// What the program says about the mistakes that new users make.
#include "support/program.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::Not;
using FirstSteps = ProgramTest;

TEST_F(FirstSteps, HelpTakesTheNameOfACommand) {
  EXPECT_EQ(run({"help", "brokers"}).out, run({"brokers", "--help"}).out);
  EXPECT_EQ(run({"help"}).out, run({"--help"}).out);
  EXPECT_THAT(run({"help", "brokres"}).err, HasSubstr("did you mean `wormpath brokers`"));
}

TEST_F(FirstSteps, ABatchOfPeopleAndGroupsGetsAdviceThatWorks) {
  serve(graph_of("ann-bo bo-cy"));
  const std::string people = dir.write("people.csv", "handle,field\nann,art\nbo,art\ncy,law\n");
  EXPECT_THAT(run(Words{"batch", people} + api()).err, HasSubstr("add --among"));
  EXPECT_THAT(run(Words{"batch", people, "--among"} + api()).err, HasSubstr("3 found"));
  EXPECT_THAT(run(Words{"separation", people} + api()).out, HasSubstr("1.33 hops"));
  const std::string pairs = dir.write("pairs.txt", "ann cy\nann nobody\n");
  EXPECT_THAT(run(Words{"batch", pairs} + api()).err, Not(HasSubstr("--among")));
}

TEST_F(FirstSteps, OnlyAHeaderThatCouldBeANameIsQuestioned) {
  const std::string graph = dir.write("graph.txt", "ann bo\n");
  const auto notices = [&](const std::string& people) {
    return run({"batch", dir.write("people.csv", people), "--among", "--graph", graph}).err;
  };
  EXPECT_THAT(notices("handle,field\nann,art\nbo,law\n"),
              HasSubstr("skipped the header; names come from the column \"handle\"\n"));
  EXPECT_THAT(notices("handle\nann\nbo\n"), HasSubstr("If the line is a name"));
}

}  // namespace
}  // namespace wormpath::test
