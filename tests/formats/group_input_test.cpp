#include "wormpath/group_input.hpp"

#include <gmock/gmock.h>

#include <memory>
#include <string>
#include <vector>

#include "support/archives.hpp"
#include "support/files.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class GroupInput : public testing::Test {
 protected:
  FileLayout holding(std::string content, std::uint64_t max_unpacked_bytes = UINT64_MAX) {
    FileLayout layout = layout_;
    layout.bytes = std::make_shared<FileBytes>(FileBytes{std::move(content), max_unpacked_bytes});
    return layout;
  }

  /// Lists the groups as "label: name name; ...", or else returns the error's message.
  std::string roster(const std::string& content, const std::string& group_by) {
    std::string line;
    const std::string error = error_from([&] {
      for (const StudyGroup& group : read_roster("roster.csv", group_by, holding(content))) {
        line += (line.empty() ? "" : "; ") + group.label + ":";
        for (const std::string& name : group.names) line += " " + name;
      }
    });
    return error.empty() ? line : error;
  }

  std::string warnings_;
  FileLayout layout_{.on_warning = [this](const std::string& text) { warnings_ += text + "\n"; }};
};

TEST_F(GroupInput, AFileIsLabelledWithItsName) {
  const TempDir dir;
  const StudyGroup group =
      read_group(dir.write("left wing.csv.gz", compressed("handle\nann\nbo\n", "gzip")));
  EXPECT_EQ(group.label, "left wing");
  EXPECT_THAT(group.names, ElementsAre("ann", "bo"));
  EXPECT_THAT(error_from([&] { read_group(dir.write("none.txt", "\n")); }),
              HasSubstr("at least one name"));
}

TEST_F(GroupInput, OnlyAnAddressThatIsNoFileIsAList) {
  for (const char* address : {"https://example.org/starter-pack/ann/1", "example.org/lists/1",
                              "at://did:plc:ann/app.bsky.graph.list/1"})
    EXPECT_EQ(read_group(address).address, address);
  for (const char* path : {"names.txt", "lists/names.txt", "../names.txt", "/no.such/names"})
    EXPECT_THAT(error_from([&] { read_group(path); }), HasSubstr("cannot open"));
  EXPECT_THAT(error_from([] { read_roster("example.org/lists/1", "team"); }),
              HasSubstr("has no columns"));
}

TEST_F(GroupInput, BytesAreReadInPlaceOfTheFileAndUnpackOnlyToTheirLimit) {
  const TempDir dir;
  const std::string path = dir.write("names.txt", "secret\n");
  EXPECT_THAT(read_group(path, holding("ann\n")).names, ElementsAre("ann"));
  EXPECT_THAT(read_group("-", holding("bo\n")).names, ElementsAre("bo"));
  std::string names;
  for (int i = 0; i < 300; ++i) names += "ann\n";
  for (const std::string& packed : {compressed(names, "gzip"), zip_of({{"names.txt", names}})}) {
    EXPECT_EQ(read_group(path, holding(packed, 10'000)).names.size(), 300U);
    EXPECT_THAT(error_from([&] { read_group(path, holding(packed, 1'000)); }),
                HasSubstr("limit of 1,000 bytes"));
  }
}

TEST_F(GroupInput, ARosterIsReadInEveryLayout) {
  const std::string groups = "blue: bo; red: ann cy";
  EXPECT_EQ(roster("handle,team\nann,red\nbo,blue\ncy, red \n", "team"), groups);
  EXPECT_EQ(roster("Team;Wer\nred;ann\nblue;bo\nred;cy\n", "team"), groups);
  EXPECT_EQ(roster("Our study\n\nName\tlogin\tteam\nA\tann\tred\nB\tbo\tblue\nC\tcy\tred\n", "3"),
            groups);
  EXPECT_EQ(roster("ann, red\nbo, blue\ncy, red\n", "2"), groups);
  EXPECT_EQ(roster("ann red\nbo blue\ncy red\n", "2"), groups);
  EXPECT_EQ(roster(R"([{"user":"ann","team":"red"},{"team":"blue","user":"bo"},
                       {"user":"cy","team":"red"}])",
                   "team"),
            groups);
}

TEST_F(GroupInput, OnlyALabelWithOneRowIsQuestioned) {
  const std::string table = "user,team\nann,red\nbo,red\ncy,blue\ndi,blue\n";
  EXPECT_EQ(roster(table, "team"), "blue: cy di; red: ann bo");
  EXPECT_EQ(warnings_, "");
  EXPECT_EQ(roster(table + "Total,4\n", "team"), "4: Total; blue: cy di; red: ann bo");
  EXPECT_THAT(warnings_, HasSubstr(R"(the label "4" has only one row, with the name "Total")"));
}

TEST_F(GroupInput, GroupsAreSortedByLabelWithNumbersByValue) {
  EXPECT_EQ(roster("user,class\na,10\nb,9\nc,year 10\nd,year 9\n", "class"),
            "9: b; 10: a; year 9: d; year 10: c");
}

TEST_F(GroupInput, RowsWithoutALabelAreCountedAndSimilarLabelsAreReported) {
  const std::string table = "user,team\nann,Red Sox.\nbo,\ncy,NA\ndi,redsox\ned,#N/A\nflo\n";
  EXPECT_EQ(roster(table, "team"), "Red Sox.: ann; redsox: di");
  EXPECT_THAT(warnings_, HasSubstr("line 3: 4 missing values (3 empty, 1 NA)"));
  EXPECT_THAT(warnings_, HasSubstr("differ only by case, blanks or punctuation"));
  layout_.real_names = {"NA"};
  EXPECT_THAT(roster(table, "team"), HasSubstr("NA: cy"));
}

TEST_F(GroupInput, AnUnknownHeaderThatIsTakenForDataGetsAWarning) {
  const std::string table = "wer,gruppe\nann,red\nbo,red\n";
  EXPECT_EQ(roster(table, "2"), "gruppe: wer; red: ann bo");
  EXPECT_THAT(warnings_, HasSubstr("--header"));
  layout_.header = true;
  EXPECT_EQ(roster(table, "2"), "red: ann bo");
}

TEST_F(GroupInput, AWrongColumnIsRefused) {
  const std::string table = "user,team\nann,red\nbo,red\ncy,blue\n";
  EXPECT_THAT(roster(table, "party"), HasSubstr("there is no column"));
  EXPECT_THAT(roster(table, "red"), HasSubstr("there is no column"));
  EXPECT_THAT(roster(table, "3"), HasSubstr("there is no column"));
  EXPECT_THAT(roster(table, "user"), HasSubstr("from one column"));
  EXPECT_THAT(roster("user,team\nann,\nbo,NA\n", "team"), HasSubstr("no row has both"));
}

TEST_F(GroupInput, AnswersKeepTheirRecordedIds) {
  const std::string answers =
      "source,target,source_id,target_id,api,team\nann,x,1,9,github,red\nbo,x,2,9,github,blue\n";
  EXPECT_THAT(roster(answers, "team"), HasSubstr("--columns source"));
  layout_.columns = {"source_id"};
  const std::vector<StudyGroup> groups = read_roster("answers.csv", "team", holding(answers));
  ASSERT_EQ(groups.size(), 2U);
  EXPECT_THAT(groups[0].recorded.ids, ElementsAre("2"));
  EXPECT_EQ(groups[0].recorded.api, "github");
}

TEST_F(GroupInput, HeadingsAreListedForAMenu) {
  EXPECT_THAT(read_headings("a", holding("user;team\nann;red\n")), ElementsAre("user", "team"));
  EXPECT_THAT(read_headings("a", holding("ann,red\nbo,red\n")), ElementsAre("", ""));
}

}  // namespace
}  // namespace wormpath::test
