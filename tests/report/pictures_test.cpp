// The pictures of paths, and what the report of a batch says about who lies between.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/files.hpp"
#include "wormpath/report.hpp"
#include "wormpath/session.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Pictures : public testing::Test {
 protected:
  Session& open(const std::string& edges) {
    return session.emplace(SessionOptions{.source = GraphSource{dir.write("edges", edges)}});
  }
  InquiryResult all_paths(const std::string& edges, const Inquiry& inquiry) {
    return open(edges).path(inquiry, {.all_paths = true, .max_paths = 1}).answered.value();
  }
  static Report report_of(const BatchResult& batch) {
    BatchReportBuilder builder;
    for (const InquiryResult& each : batch.answers) builder.add(each);
    return builder.finish(batch, {.figure_use = FigureUse::wide_page});
  }

  TempDir dir;
  std::optional<Session> session;
};

std::string grid_edges(int side) {
  std::string edges;
  for (int a = 0; a < side; ++a) {
    for (int b = 1; b < side; ++b)
      edges += fmt::format("p{0}q{1} p{0}q{2}\np{1}q{0} p{2}q{0}\n", a, b - 1, b);
  }
  return edges;
}

std::size_t occurrences_in(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != text.npos; ++at) ++count;
  return count;
}

TEST_F(Pictures, EachEdgeHasTheShareOfThePathsThatUseIt) {
  const InquiryResult result = all_paths("s a\ns b\na c\na d\nb d\nc t\nd t\n", {"s", "t"});
  std::map<std::string, double> thirds;
  for (const auto& [from, to, share] : result.answer.all.value().edges)
    thirds[result.people.at(from).name + result.people.at(to).name] = 3 * share;
  const std::map<std::string, double> expected{{"sa", 2}, {"sb", 1}, {"ac", 1}, {"ad", 1},
                                               {"bd", 1}, {"ct", 1}, {"dt", 2}};
  EXPECT_EQ(thirds, expected);
}

TEST_F(Pictures, AllPathsAreDrawnHoweverFewAreListed) {
  const InquiryResult result = all_paths(grid_edges(7), {"p0q0", "p6q6"});
  const std::string svg = path_report(result, {.figure_use = FigureUse::wide_page}).svg;
  EXPECT_EQ(occurrences_in(svg, "data-node="), 49);
  EXPECT_EQ(occurrences_in(svg, "<path class=\"e"), 84);
}

TEST_F(Pictures, TheLargestSharesAreKeptAndTheRestIsStated) {
  std::string edges;
  for (int i = 0; i < 700; ++i) edges += fmt::format("s m{0}\nm{0} last\n", i);
  edges += "s hub\nhub last\nhub other\nlast t\nother t\n";
  const Report report =
      path_report(all_paths(edges, {"s", "t"}), {.figure_use = FigureUse::wide_page});
  EXPECT_EQ(occurrences_in(report.svg, "data-node="), 600);
  EXPECT_THAT(report.svg, AllOf(HasSubstr(">hub<"), HasSubstr(">last<")));
  EXPECT_THAT(report.figures.at(0).caption,
              HasSubstr("no room for 105 others on the paths, none of them on more than 0.15%"));
}

TEST_F(Pictures, ThoseForAPageNeedNoStyleAndFitAPhone) {
  std::string edges;
  for (int i = 0; i < 60; ++i) edges += fmt::format("s middle{0}\nmiddle{0} t\n", i);
  const InquiryResult result = all_paths(edges, {"s", "t"});
  const Report report = path_report(result, {.figure_use = FigureUse::narrow_page});
  EXPECT_THAT(report.svg,
              AllOf(Not(HasSubstr("style=")), Not(HasSubstr("<style")), HasSubstr("currentColor"),
                    HasSubstr(fmt::format("data-node=\"{}\"", result.answer.path[1]))));
  EXPECT_LE(std::stoi(report.svg.substr(report.svg.find("width=\"") + 7)), 340);
  EXPECT_EQ(report.people.size(), 62);
  EXPECT_EQ(report.html, "");
}

constexpr const char* three_bridges = "a kim\na lee\na moe\nb kim\nb lee\nb moe\nc kim\nx y\n";

TEST_F(Pictures, ABatchCountsAllShortestPathsOfItsConnectedPairs) {
  const std::vector<Inquiry> pairs{{"a", "b"}, {"a", "c"}, {"a", "x"}, {"a", "a"}};
  const Report report =
      report_of(open(three_bridges).batch(pairs, {{.all_paths = true, .max_paths = 1}}));
  EXPECT_THAT(report.tables.at(0).rows,
              ElementsAre(ElementsAre("Name", "Share"), ElementsAre("kim", "66.7%"),
                          ElementsAre("lee", "16.7%"), ElementsAre("moe", "16.7%")));
}

TEST_F(Pictures, ABatchWithOnePathForEachPairRanksNobody) {
  const Report report = report_of(open(three_bridges).batch(std::vector<Inquiry>{{"a", "b"}}));
  ASSERT_EQ(report.tables.size(), 1);
  EXPECT_THAT(report.tables[0].rows.at(0), ElementsAre("Path", "Hops"));
  EXPECT_THAT(report.tables[0].caption, HasSubstr("add --all"));
}

TEST_F(Pictures, AllPathsAmongSomeNamesAreDrawn) {
  const std::vector<std::string> names{"a", "b"};
  EXPECT_THAT(report_of(open(three_bridges).among(names, {{.all_paths = true}})).svg,
              AllOf(HasSubstr(">kim<"), HasSubstr(">lee<"), HasSubstr(">moe<")));
}

}  // namespace
}  // namespace wormpath::test
