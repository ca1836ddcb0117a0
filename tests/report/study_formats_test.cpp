// The text, JSON, CSV and reports of studies, made from results that are filled in by hand.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "report/estimate_text.hpp"
#include "support/files.hpp"
#include "wormpath/study_report.hpp"

namespace wormpath::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

std::vector<nlohmann::json> parsed_lines(const std::string& text) {
  std::vector<nlohmann::json> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(nlohmann::json::parse(line));
  return lines;
}

SeparationFigures figures_between(std::size_t from, std::size_t to) {
  return {.from_group = from,
          .to_group = to,
          .pairs = 170,
          .proven = 168,
          .population = 9000,
          .connected = Estimate{0.62, 0.554, 0.686},
          .mean_hops = Estimate{3.9, 3.796, 4.001},
          .hops = {{3, {0.2, 0.13, 0.29}}, {9, {0.0004, 0.00001, 0.03}}}};
}

SeparationResult two_groups() {
  SeparationResult result;
  result.design = {
      .groups = {{.label = "=red", .names = 12, .members = 9, .repeated = 2, .not_found = 1},
                 {.label = "<blue>", .names = 5, .members = 5}},
      .precision = 0.05,
      .precision_reached = 0.1025,
      .end = StudyEnd::stopped,
      .costs = {{0.05, 500, 12345}}};
  result.summary.ending.stop = Stop::budget;
  result.circumstances = std::make_shared<const Circumstances>();
  result.figures = {figures_between(0, 1)};
  result.within_groups = {figures_between(0, 0), figures_between(1, 1)};
  result.contrast = {Estimate{3, 2.8, 3.2}, Estimate{3.9, 3.8, 4}, Estimate{0.9, 0.6, 1.2}};
  return result;
}

BrokersResult three_brokers() {
  BrokersResult result;
  result.design.groups = {{.label = "red"}, {.label = "blue"}};
  result.people = {{{0, {0, "0", "ann", false}},
                    {1, {1, "1", "=cy", false}},
                    {2, {2, "2", "shy", true}},
                    {3, {3, "3", "dot", false}},
                    {4, {4, "4", "coy", std::nullopt}}},
                   1};
  result.circumstances =
      std::make_shared<const Circumstances>(Circumstances{.marks_discreet = true});
  result.pairs = {{0, 4, 2, 2, 0, 1, Status::found, true}, {0, 3, 3, 0, 0, 1}};
  result.brokers = {
      {1, {0.6, 0.5, 0.7}, 9, 1}, {2, {0.2, 0.1, 0.3}, 4, 3}, {3, {0.1, 0, 0.2}, 2, 3}};
  result.unlisted_at_most = 0.08;
  result.paths = {{0, 1, 4}, {0, 2, 4}, {0, 3, 4}};
  return result;
}

TEST(EstimateTexts, HaveTheDigitsThatFitAndAreRoundedOutwards) {
  EXPECT_EQ(with_interval(Estimate{3.9, 3.796, 4.001}, Quantity::hops), "3.90 (3.79 to 4.01)");
  EXPECT_EQ(with_interval(Estimate{3.9, 3.8, 4}, Quantity::hops), "3.90 (3.80 to 4.00)");
  EXPECT_EQ(with_interval(Estimate{-0.01, -1.01, 0.99}, Quantity::hops), "0.0 (-1.1 to 1.0)");
  EXPECT_EQ(with_interval(Estimate{0.62, 0.559, 0.681}, Quantity::share), "62% (55 to 69%)");
  EXPECT_EQ(with_interval(Estimate{1, 1, 1}, Quantity::share), "100%");
  EXPECT_EQ(with_interval(std::nullopt, Quantity::share), "unknown");
}

TEST(EstimateTexts, NeverMakeNothingOrEverythingOfAShare) {
  EXPECT_EQ(percent(0.00004), "0.004%");
  EXPECT_EQ(percent(0.99996), "99.996%");
  EXPECT_EQ(estimate_text({0.0004, 0, 0.3}, Quantity::share).value, "0.04%");
}

TEST(StudyFormats, SeparationIsOneLineWithItsContrast) {
  const auto lines = parsed_lines(format_separation(two_groups(), Format::jsonl));
  ASSERT_EQ(lines.size(), 1);
  EXPECT_FALSE(lines[0].contains("from"));
  EXPECT_EQ(lines[0]["hops"][0],
            nlohmann::json::parse(R"({"hops":3,"value":0.2,"low":0.13,"high":0.29})"));
  EXPECT_EQ(lines[0]["difference"]["low"], 0.6);
  EXPECT_EQ(lines[0]["sampled"]["groups"][0]["repeated"], 2);
}

TEST(StudyFormats, EachGroupWithEachHasLabelledLines) {
  SeparationResult result = two_groups();
  result.design.pairing = GroupPairing::each_with_each;
  result.figures.push_back(figures_between(1, 1));
  const auto lines = parsed_lines(format_separation(result, Format::jsonl));
  ASSERT_EQ(lines.size(), 2);
  EXPECT_EQ(lines[0]["from"], "=red");
  EXPECT_EQ(lines[1]["to"], "<blue>");
  EXPECT_THAT(format_separation(result, Format::csv), HasSubstr("'=red"));
}

TEST(StudyFormats, AStudyThatNeverBeganHasNullEstimatesAndReports) {
  const auto line = parsed_lines(format_separation({}, Format::jsonl)).at(0);
  EXPECT_TRUE(line.at("connected").is_null() && line.at("mean_hops").is_null());
  EXPECT_THAT(format_separation({}, Format::text), HasSubstr("Too little is known"));
  EXPECT_THAT(separation_report({}).svg, HasSubstr("No distribution is known"));
  EXPECT_THAT(brokers_report({}).svg, HasSubstr("No broker is known"));
  EXPECT_EQ(format_brokers({}, Format::jsonl), "");
  BrokersResult unproven;
  unproven.connected = 1;
  EXPECT_THAT(format_brokers(unproven, Format::text), HasSubstr("Too little is known"));
}

TEST(StudyFormats, TextSaysWhoWasSampledAndWhyItEndedButNoCostInRequests) {
  EXPECT_THAT(
      format_separation(two_groups(), Format::text),
      AllOf(HasSubstr("3.90 hops apart on average (95% interval 3.79 to 4.01)"),
            HasSubstr("further from each other"), HasSubstr("2 repeated, 1 not found"),
            HasSubstr("the budget was spent, at ±0.11 and short of ±0.05 hops"),
            HasSubstr("--precision 0.05 takes about 500 more pairs"), Not(HasSubstr("12,345"))));
  EXPECT_THAT(separation_report(two_groups()).html, HasSubstr("12,345 requests"));
}

TEST(StudyFormats, BrokersSayWhichOrdersAreSettled) {
  const auto lines = parsed_lines(format_brokers(three_brokers(), Format::jsonl));
  ASSERT_EQ(lines.size(), 3);
  EXPECT_EQ(lines[0]["order_settled"], true);
  EXPECT_EQ(lines[1]["order_settled"], false);
  EXPECT_EQ(lines[2]["order_settled"], false);
  EXPECT_THAT(format_brokers(three_brokers(), Format::text),
              testing::ContainsRegex("shy +20% +10 to 30% +3\n"));
  EXPECT_THAT(format_brokers(three_brokers(), Format::csv), HasSubstr("'=cy"));
}

TEST(StudyFormats, PairsHaveTheirBounds) {
  std::string csv;
  write_pairs(three_brokers(), [&](std::string_view text) { csv += text; });
  EXPECT_THAT(csv, AllOf(HasSubstr("\nann,coy,found,2,2,true,true,red,blue,false,unknown\n"),
                         HasSubstr("\nann,dot,undecided,,3,false,false,red,blue,")));
}

TEST(StudyReports, AFileNameChoosesThePageOrAFigure) {
  const Report report = separation_report(two_groups());
  EXPECT_EQ(report_content(report, "matrix.html"), report.html);
  EXPECT_THAT(report_content(report, "study.svg"), HasSubstr("Distance in hops"));
  EXPECT_THAT(report_content(report, "Study-Matrix.SVG"),
              AllOf(HasSubstr("Across less within"), HasSubstr("<metadata>{\"version\""),
                    HasSubstr("&lt;blue&gt;")));
  EXPECT_THAT(report.html, AllOf(HasSubstr("download=\"distribution.svg\""),
                                 HasSubstr("download=\"matrix.svg\""), Not(HasSubstr("<blue>"))));
  EXPECT_THAT(error_from([] { report_part_for("study.png"); }), HasSubstr(".html or .svg"));
}

TEST(StudyReports, BrokersAreDrawnWithoutThoseWhoMayNotBeShown) {
  const Report report = brokers_report(three_brokers());
  EXPECT_THAT(report.figures, ElementsAre(testing::Field(&Figure::name, "ranking"),
                                          testing::Field(&Figure::name, "picture")));
  EXPECT_THAT(report.figures.at(0).svg, HasSubstr("class=\"unsettled\""));
  EXPECT_THAT(report.svg, AllOf(HasSubstr(">=cy</text>"), HasSubstr(">unnamed 1</text>"),
                                HasSubstr(">blue</text>")));
  EXPECT_THAT(report.html, AllOf(Not(HasSubstr("shy")), Not(HasSubstr("coy"))));
  EXPECT_THAT(report.notices, testing::IsEmpty());
}

}  // namespace
}  // namespace wormpath::test
