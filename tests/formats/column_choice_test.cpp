#include "formats/column_choice.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>
#include <tuple>

#include "formats/edge_list.hpp"
#include "formats/name_list.hpp"
#include "support/files.hpp"
#include "text/characters.hpp"
#include "wormpath/input.hpp"

namespace wormpath {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Columns : public testing::Test {
 protected:
  /// Returns the pairs as "a>b c>d", or "refused: " and the message.
  std::string pairs(const std::string& text, ReadOptions options = {}) {
    return read(std::move(options), [&](const ReadOptions& reading) {
      std::vector<std::string> links;
      for (const auto& [source, target] : read_pairs(dir_.write("file", text), reading))
        links.push_back(fmt::format("{}>{}", source, target));
      return fmt::to_string(fmt::join(links, " "));
    });
  }
  /// Returns the names with spaces between them, or "refused: " and the message.
  std::string names(const std::string& text, ReadOptions options = {}) {
    return read(std::move(options), [&](const ReadOptions& reading) {
      return fmt::to_string(fmt::join(read_names(dir_.write("file", text), reading), " "));
    });
  }
  /// Returns the graph's size, or "refused: " and the message.
  std::string graph(const std::string& text, ReadOptions options = {}) {
    return read(std::move(options), [&](const ReadOptions& reading) {
      const Graph loaded = read_graph(dir_.write("file", text), Edges::either, reading);
      return fmt::format("{} nodes, {} edges", loaded.node_count(), loaded.edge_count());
    });
  }

  std::vector<std::string> warnings_;  ///< Those of the last file that was read.

 private:
  template <class Reader>
  std::string read(ReadOptions options, const Reader& reader) {
    warnings_.clear();
    options.warning = [&](const std::string& text) { warnings_.push_back(text); };
    std::string result;
    const std::string error = test::error_from([&] { result = reader(options); });
    return error.empty() ? result : "refused: " + error;
  }

  test::TempDir dir_;
};

TEST_F(Columns, AreFoundByHeadingsOrBySharedValues) {
  for (const char* text : {
           "wave,ego,alter\n1,ann,bo\n2,bo,cy\n1,cy,di\n",
           "alter,ego\nbo,ann\ncy,bo\ndi,cy\n",
           "tweet_id,author,mentioned\n901,ann,bo\n907,bo,cy\n912,cy,di\n",
           "subject,relation,object\nann,knows,bo\nbo,knows,cy\ncy,knows,di\n",
           "ann knows bo\nbo knows cy\ncy knows di\n",
           "Welle;Geber;Nehmer\n7;ann;bo\n7;bo;cy\n8;cy;di\n",
           "2024-01-01,ann,bo\n2024-01-02,bo,cy\n2024-01-02,cy,di\n",
           "ann,0.5,bo\nbo,1,cy\ncy,2,di\n",
           "ann,bo,F,M\nbo,cy,M,F\ncy,di,F,F\n",
           "source_name,source_id,target_id,target_name\nann,1,2,bo\nbo,2,3,cy\ncy,3,4,di\n",
           "to_city,from_city\nbo,ann\ncy,bo\ndi,cy\n",
           "giver,taker,from,to\nann,bo,1999,2004\nbo,cy,2001,2004\ncy,di,2004,2010\n",
           "employee,dept,manager\nann,hr,bo\nbo,it,cy\ncy,it,di\n",
           "Unnamed: 0,a,b\n0,ann,bo\n1,bo,cy\n2,cy,di\n",
           ",0,1\n0,ann,bo\n1,bo,cy\n2,cy,di\n",
           ",,Visual Properties,\nVertex 1,Vertex 2,Color,Width\nann,bo,,\nbo,cy,,\ncy,di,,\n",
       }) {
    EXPECT_EQ(pairs(text), "ann>bo bo>cy cy>di") << text;
  }
}

TEST_F(Columns, ThatShareNoValuesAreReadIfNothingElseCouldBeNodes) {
  for (const char* text :
       {"ann,x\nbo,y\ncy,z\n", "ann,x,1\nbo,y,2\ncy,z,1\n",
        "ann,x,0.5,2024-01-01\nbo,y,1,2024-01-02\ncy,z,2,2024-01-03\n",
        "ann,x,friend\nbo,y,enemy\ncy,z,colleague\n", "ann,x,kin\nbo,y,kin\ncy,z,kin\n",
        "dept,user1,user2\nA,ann,x\nB,bo,y\nC,cy,z\n",
        "ann,x,met at school\nbo,y,old friends\ncy,z,from work\n"}) {
    EXPECT_EQ(pairs(text), "ann>x bo>y cy>z") << text;
  }
}

TEST_F(Columns, WithSeveralReadingsAreRefusedWithAdviceThatWorks) {
  const std::string survey = "name,friend1,friend2\nann,bo,cy\nbo,cy,di\ncy,di,ann\ndi,ann,bo\n";
  EXPECT_THAT(pairs(survey),
              AllOf(HasSubstr(R"(1 "name", 2 "friend1", 3 "friend2")"), HasSubstr("\"ann,bo,cy\""),
                    HasSubstr("--columns name,friend2")));
  EXPECT_EQ(pairs(survey, {.columns = {"name", "friend2"}}), "ann>cy bo>di cy>ann di>bo");
  for (const char* text :
       {"Q1,ann,bo\nQ2,cy,di\n", "red,ann,bo\nblue,bo,di\n", "2019,1,2\n2020,2,3\n2021,3,4\n",
        "id,name,boss\n1,ann,2\n2,bo,3\n3,cy,3\n",
        "survey,giver,taker\n1,11,12\n2,12,13\n1,13,14\n2,14,15\n", "1,knows,2\n2,knows,3\n",
        "name,login\nAnn,a1\nBo,b2\n", "survey,giver,taker\n1,,bo\n2,,cy\n",
        "1600000000,1,54\n1600000977,1,113\n"}) {
    EXPECT_THAT(pairs(text), AllOf(HasSubstr("refused"), HasSubstr("--columns"))) << text;
  }
}

TEST_F(Columns, TheFirstTwoStayUnlessTheEvidenceFavorsOthers) {
  for (const char* text :
       {"ann,bo,ann\nbo,cy,cy\ncy,di,cy\n",
        "white,black,winner,year\nann,bo,bo,1990\nbo,cy,cy,1991\ncy,di,cy,1992\n",
        "person1,person2,introduced_by\nann,bo,cy\nbo,cy,ann\ncy,di,bo\n",
        "ann,bo,E17\nbo,cy,E20\ncy,di,E31\n"}) {
    EXPECT_EQ(pairs(text), "ann>bo bo>cy cy>di") << text;
    EXPECT_THAT(warnings_, IsEmpty()) << text;
  }
  for (const char* text :
       {"a,b,start,end\n1,2,10,20\n2,3,20,30\n3,4,30,40\n4,1,40,10\n",
        "V1,V2,V3\n1,2,3\n2,3,1\n3,4,2\n4,1,2\n",
        "home,away,home_score,away_score\n1,2,0,5\n2,3,5,6\n3,4,6,7\n4,1,7,0\n"}) {
    EXPECT_EQ(pairs(text), "1>2 2>3 3>4 4>1") << text;
    EXPECT_THAT(warnings_, IsEmpty()) << text;
  }
  EXPECT_EQ(pairs("ann,bo,Paris,Rome\ncy,di,Rome,Oslo\n"), "ann>bo cy>di");
  EXPECT_THAT(pairs("ann,ann,bo\ncy,bo,cy\ncy,cy,di\nann,di,ann\n"), HasSubstr("refused"));
}

TEST_F(Columns, ThatFitAsWellAsTheFirstTwoAreNamedInAWarning) {
  for (const auto& [text, read, other] :
       {std::tuple("ann,bo,work\ncy,di,school\n", "ann>bo cy>di", "--columns 1,3"),
        std::tuple("ann,bo,cy\nbo,cy,di\ncy,di,ann\n", "ann>bo bo>cy cy>di", "--columns 1,3"),
        std::tuple("1,2019,2\n2,2020,3\n", "1>2019 2>2020", "--columns 1,3"),
        std::tuple("9001,15,70\n9002,80,12\n9003,33,41\n", "9001>15 9002>80 9003>33",
                   "--columns 2,3")}) {
    EXPECT_EQ(pairs(text), read);
    EXPECT_THAT(warnings_, ElementsAre(AllOf(HasSubstr("--columns 1,2"), HasSubstr(other))));
    EXPECT_EQ(pairs(text, {.columns = {"1", "2"}}), read);
    EXPECT_THAT(warnings_, IsEmpty());
  }
  EXPECT_EQ(names("id,name\n1,Ann\n2,Bo\n"), "1 2");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("may only number the rows")));
}

TEST_F(Columns, ARowThatIsSkippedAsACommentIsReported) {
  EXPECT_EQ(pairs("#source,target\nann,bo\n# cy,di\n#tag,bo\n"), "ann>bo");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("line 4: skipped as a comment")));
}

TEST_F(Columns, AreChosenByHeadingOrNumber) {
  const std::string text = "Fights\n\nHero;Bad Guy;Ally\nann;bo;cy\n";
  EXPECT_EQ(pairs(text, {.columns = {"bad_guy", "HERO"}}), "bo>ann");
  EXPECT_EQ(pairs(text, {.columns = {"Hero", "3"}}), "ann>cy");
  EXPECT_EQ(pairs("source,target,x\na,b,c\n", {.columns = {"3", "1"}}), "c>a");
  EXPECT_EQ(names("Wer,Konto\nAnn,a1\n", {.columns = {"konto"}}), "a1");
  EXPECT_EQ(names("Ann, a1\nBo, b2\n", {.columns = {"2"}}), "a1 b2");
  EXPECT_THAT(pairs("from,to\na,b\n", {.columns = {"from", "too"}}),
              AllOf(HasSubstr("no column \"too\""), HasSubstr("2 \"to\"")));
  EXPECT_THAT(pairs("a,b\n", {.columns = {"0", "1"}}), HasSubstr("numbers from 1"));
  EXPECT_THAT(pairs("a,b\n", {.columns = {"1", "3"}}), HasSubstr("no column \"3\""));
  EXPECT_THAT(pairs("a,b\n", {.columns = {"1", "1"}}), HasSubstr("two different"));
  EXPECT_THAT(pairs("x,x,y\na,b,c\n", {.columns = {"x", "y"}}), HasSubstr("several columns"));
  EXPECT_THAT(pairs("a,b\n", {.columns = {"1"}}), HasSubstr("two columns"));
  EXPECT_THAT(names("a,b\n", {.columns = {"1", "2"}}), HasSubstr("one column"));
}

TEST_F(Columns, OfNumbersAreNotMistakenForEachOther) {
  EXPECT_EQ(pairs("id,user1,user2\n1,2,3\n2,3,1\n3,1,2\n"), "2>3 3>1 1>2");
  std::mt19937 random(1);
  for (const unsigned nodes : {8U, 40U, 5'000U}) {
    std::string weighted;
    std::string timed;
    std::string spans;
    std::vector<std::string> links;
    for (unsigned row = 0; row < 100; ++row) {
      const auto source = random() % nodes;
      const auto target = random() % nodes;
      weighted += fmt::format("{} {} {}\n", source, target, random() % 10);
      spans += fmt::format("a{0} b{0} {0} {1}\n", row, row + 1);
      timed += fmt::format("{} {} {}\n", 1'600'000'000 + row, source, target);
      links.push_back(fmt::format("{}>{}", source, target));
    }
    const std::string expected = fmt::to_string(fmt::join(links, " "));
    EXPECT_EQ(pairs(weighted), expected);
    EXPECT_THAT(pairs(spans), testing::StartsWith("a0>b0 a1>b1"));
    EXPECT_THAT(pairs(timed), testing::AnyOf(expected, HasSubstr("--columns")));
  }
}

TEST_F(Columns, OfARosterGiveAccountsOrARefusal) {
  for (const char* text :
       {"name,github_username\nAnn,a1\nBo,b2\n", "Name;GitHub\nAnn;a1\nBo;b2\n",
        "login,name,twitter_username\na1,Ann,x\nb2,Bo,y\n", ",0\n0,a1\n1,b2\n",
        "name,team\na1,red\nb2,blue\n", "a1,true\nb2,false\n", "github_username\na1\nb2\n"}) {
    EXPECT_EQ(names(text), "a1 b2") << text;
  }
  EXPECT_EQ(names("github\nmy_login\n"), "github my_login");
  for (const char* text : {"name,Konto\nAnn,a1\nBo,b2\n", "github,mastodon\na1,x\nb2,y\n",
                           "id,Konto\n1,a1\n2,b2\n", "name,manager_login\na1,x\nb2,y\n",
                           "username,github_username\nx,a1\ny,b2\n", "ann,user\nbo,user\n"}) {
    EXPECT_THAT(names(text), AllOf(HasSubstr("refused"), HasSubstr("--columns"))) << text;
  }
}

TEST_F(Columns, OfATableInMemoryFollowTheSameRule) {
  const MemoryTable table{{{"n", {"1", "2"}}, {"To", {"bo", ""}}, {"From", {"ann", "cy"}}}};
  EXPECT_EQ(pairs("", {.table = &table}), "ann>bo");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("row 2: 1 missing value")));
  EXPECT_EQ(names("", {.columns = {"From"}, .table = &table}), "ann cy");
}

TEST_F(Columns, MissingValuesAreNoNodesAndAreCounted) {
  const std::string text = "from,to\nann,bo\nbo,NA\ncy,NA\n,di\nnan,NULL\nNan,ann\n";
  EXPECT_EQ(graph(text), "5 nodes, 2 edges");
  EXPECT_THAT(warnings_, ElementsAre(AllOf(HasSubstr("line 3: 5 missing values (2 NA, 1 empty, "),
                                           HasSubstr("--real-name 'NA'"))));
  EXPECT_EQ(pairs(text), "ann>bo Nan>ann");
  EXPECT_EQ(pairs(text, {.real_names = {"NA"}}), "ann>bo bo>NA cy>NA Nan>ann");
  EXPECT_EQ(graph("1 2\n2 NA\n3 NA\n"), "3 nodes, 1 edges");
  EXPECT_EQ(graph("von,nach\n1,2\n2,\n3,\n4,\n5,\n"), "5 nodes, 1 edges");
  EXPECT_EQ(pairs("\"NA\",\"ZA\"\n"), "NA>ZA");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("\"NA\" is in quotes")));
  EXPECT_EQ(names("handle,note\nann,x\n,y\nNULL,z\n"), "ann");
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("line 3: 2 missing values")));
}

TEST_F(Columns, ListsOfTargetsAreSplitOrRefused) {
  for (const char* list : {"\"['bo', 'cy']\"", R"("[""bo"",""cy""]")", "['bo' 'cy']",
                           R"x("c(""bo"", ""cy"")")x", "\"{'bo', 'cy'}\""}) {
    const std::string text = fmt::format("source,target\nann,{}\ndi,[]\n", list);
    EXPECT_EQ(pairs(text), "ann>bo ann>cy") << list;
    EXPECT_EQ(graph(text), "4 nodes, 2 edges") << list;
  }
  EXPECT_EQ(pairs("from\tto\nann\t[\"Zo\\u00eb\"]\n"), "ann>Zoë");
  EXPECT_EQ(pairs("from\tto\n['ann', 'bo']\tcy\n"), "ann>cy bo>cy");
  for (const char* joined :
       {"@bo @cy", "('bo', 'cy')", "bo;cy", "bo|cy", "bo, cy", "bo cy", "[bo, cy]"}) {
    const std::string text = fmt::format("source,target\nann,\"{}\"\nbo,di\ncy,di\n", joined);
    EXPECT_THAT(graph(text), AllOf(HasSubstr("refused"), HasSubstr(joined), HasSubstr("line 2")));
    EXPECT_EQ(graph(text, {.real_names = {joined}}), "5 nodes, 3 edges");
  }
  for (const char* text : {"\" ann \",bo\nbo,ann\n", "Paris\tParis, Texas\nParis, Texas\tTexas\n",
                           "ann\tParis, Texas\nbo\tann\n", "[0, 1]\t[0, 2]\n[0, 2]\t[1, 2]\n"}) {
    EXPECT_EQ(graph(text), "3 nodes, 2 edges") << text;
    EXPECT_THAT(warnings_, IsEmpty());
  }
}

TEST_F(Columns, ATableOfRandomCellsGivesCleanIdsOrAnError) {
  const std::vector<std::string> cells{"",      "ann",      "bo",   "@bo",   "NA",    "0",
                                       "1",     "2",        "0.5",  "true",  "id",    "name",
                                       "to",    "from",     "user", "wave",  "bo;cy", "[]",
                                       "['a']", "[\"\\\"]", "\"\"", "\" \"", "\"a",   "\xff"};
  std::mt19937 random(1);
  for (int round = 0; round < 300; ++round) {
    const auto width = 1 + random() % 4;
    const char delimiter = ",,\t "[random() % 4];
    std::string text;
    for (auto left = width * (1 + random() % 5); left > 0; --left)
      text += cells[random() % cells.size()] + (left % width == 1 % width ? '\n' : delimiter);
    for (const std::string& result : {pairs(text), names(text), graph(text)})
      EXPECT_TRUE(valid_utf8_prefix(result) == result.size() && !has_control_character(result))
          << text;
  }
}

TEST_F(Columns, MarkupIsNeverAName) {
  for (const char* text :
       {"window.data = [\n  {\n    \"id\" : \"1\"\n  }\n]\n", "<ul>\n<li>ann</li>\n</ul>\n",
        "<div>\nann\n<br>\n", "people:\n  ann: 1\n", "people:\n- ann\n- bo\n",
        "digraph {\nann -> bo\n}\n", "[ann](https://a.example)\n"}) {
    EXPECT_THAT(names(text), HasSubstr("refused")) << text;
  }
  EXPECT_THAT(pairs("<td>ann</td>,<td>bo</td>\n"), HasSubstr("refused"));
  EXPECT_EQ(names("ann\n<3\n[adult swim]\n{x}\n"), "ann <3 [adult swim] {x}");
  EXPECT_EQ(names("ann\n- x\n", {.real_names = {"- x"}}), "ann - x");
}

}  // namespace
}  // namespace wormpath
