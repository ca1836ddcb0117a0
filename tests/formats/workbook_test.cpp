#include <fmt/format.h>

#include <string>
#include <vector>

#include "formats/reading_fixture.hpp"
#include "support/archives.hpp"

namespace wormpath {
namespace {

class Workbooks : public test::ReadingFixture {
 protected:
  struct TestSheet {
    std::string name;
    std::string rows;
    std::string state = "visible";
    std::string after_rows{};
  };

  /// Returns a row. A cell that does not begin with "<" is written as an inline string.
  static std::string row(const std::vector<std::string>& cells) {
    std::string xml = "<row>";
    for (const std::string& cell : cells) {
      xml += cell.starts_with('<') ? cell : "<c t='inlineStr'><is><t>" + cell + "</t></is></c>";
    }
    return xml + "</row>";
  }

  /// Style 1 is a built-in date, style 2 is a custom date, and style 3 is a number with a unit.
  static std::string number(const std::string& value, int style = 0) {
    return fmt::format("<c s='{}'><v>{}</v></c>", style, value);
  }

  static std::string workbook(const std::vector<TestSheet>& sheets,
                              const std::string& strings = "") {
    test::ArchiveEntries entries{
        {"xl/strings.xml", "<sst>" + strings + "</sst>"},
        {"xl/styles.xml",
         "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]d\\-mmm'/>"
         "<numFmt numFmtId='165' formatCode='[Red]0 &quot;days&quot;'/></numFmts>"
         "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
         "<xf numFmtId='16'/><xf numFmtId='164'/><xf numFmtId='165'/></cellXfs></styleSheet>"}};
    std::string listed;
    std::string related =
        "<Relationship Id='a' Type='x/sharedStrings' Target='strings.xml'/>"
        "<Relationship Id='b' Type='x/styles' Target='/xl/styles.xml'/>";
    for (const TestSheet& sheet : sheets) {
      const std::size_t id = entries.size();
      listed += fmt::format("<sheet name='{}' state='{}' r:id='{}'/>", sheet.name, sheet.state, id);
      related += fmt::format("<Relationship Id='{0}' Type='x/worksheet' Target='w/{0}.xml'/>", id);
      entries.emplace_back(fmt::format("xl/w/{}.xml", id),
                           fmt::format("<worksheet><sheetData>{}</sheetData>{}</worksheet>",
                                       sheet.rows, sheet.after_rows));
    }
    entries.emplace_back("xl/workbook.xml", "<workbook><sheets>" + listed + "</sheets></workbook>");
    entries.emplace_back("xl/_rels/workbook.xml.rels",
                         "<Relationships>" + related + "</Relationships>");
    return test::zip_of(entries);
  }

  std::string pairs_below_header(const std::string& rows) {
    return pairs(workbook({{"S", header_ + rows}}));
  }

  const std::string header_ = row({"source", "target", "note"});
};

TEST_F(Workbooks, ReadsSharedInlineAndComputedText) {
  const std::string strings =
      "<si><t>ann</t></si><si><r><t>東</t></r><r><rPr/><t>京</t></r><rPh><t>とうきょう</t></rPh></"
      "si>";
  const std::string rows = header_ + row({"<c t='s'><v>0</v></c>", "<c t='s'><v>1</v></c>"}) +
                           row({" a_x005F_x0041_ ", "<c t='str'><f>LOWER(D1)</f><v>bo</v></c>"});
  const std::string file = workbook({{"S", rows}}, strings);
  EXPECT_EQ(pairs(file), "ann>東京 a_x0041_>bo");
  EXPECT_EQ(pairs(test::compressed(file, "bzip2")), pairs(file));
  EXPECT_EQ(pairs(test::zip_of({{"book.xlsx", file}})), pairs(file));
  EXPECT_THAT(pairs(workbook({{"S", rows}})), is_refused("damaged in row 2"));
  EXPECT_THAT(pairs(file.substr(0, file.size() - 30)), is_refused("truncated"));
}

TEST_F(Workbooks, SavedAnswersAreRefusedIfTheirIdsMayBeRounded) {
  const std::string rows =
      row({"source", "target", "source_id", "target_id", "api"}) +
      row({"ann", "bo", number("7"), number("7.656119796028794E+16"), "steam"});
  EXPECT_THAT(pairs(workbook({{"S", rows}})), is_refused("cell D2"));
}

TEST_F(Workbooks, CellsKeepTheirColumnsAcrossGaps) {
  EXPECT_EQ(
      pairs(workbook(
          {{"S",
            "<row r='3'><c r='B3' t='str'><v>note</v></c><c t='str'><v>to</v></c>"
            "<c r='AA3' t='str'><v>from</v></c></row>"
            "<row r='9'><c r='C9'><v>1</v></c><c r='D9' s='1'/><c r='AA9'><v>2</v></c></row>"}})),
      "2>1");
}

TEST_F(Workbooks, NumbersAreIdsUnlessTheSpreadsheetMayHaveChangedThem) {
  EXPECT_EQ(pairs_below_header(row({number("7.0"), number("1.23456789012345E+14", 3)})),
            "7>123456789012345");
  EXPECT_EQ(pairs_below_header(row({"76561197960287930", "007", number("45352", 1)})),
            "76561197960287930>007");
  for (const char* rounded : {"7.6561197960287904E+16", "76561197960287900", "1234567890123450"}) {
    EXPECT_THAT(pairs_below_header(row({"a", number(rounded)})), is_refused("cell B2")) << rounded;
  }
  for (const int style : {1, 2}) {
    EXPECT_THAT(pairs_below_header(row({"a", "b"}) + row({number("45352", style), "b"})),
                is_refused("sheet \"S\", cell A3: \"2024-03-01\" is a date"));
  }
  EXPECT_THAT(pairs_below_header(row({"a", "<c><f>A2</f><v/></c>"})),
              is_refused("no saved result"));
  EXPECT_THAT(pairs_below_header(row({"a", "<c t='e'><v>#NAME?</v></c>"})), is_refused("#NAME?"));
  EXPECT_THAT(names(workbook({{"S", row({"id"}) + row({number("1.1E+17")})}})),
              is_refused("rounded"));

  for (const char* spelled : {"1,004", "1.004", "12\u00a0000\u00a0004", "１０４"}) {
    EXPECT_THAT(pairs_below_header(row({spelled, "b"}) + row({number("7"), "b"})),
                is_refused("text among numbers"))
        << spelled;
  }
  EXPECT_EQ(pairs_below_header(row({"1.004", "b"}) + row({"7", "b"})), "1.004>b 7>b");

  std::string many;
  for (int count = 0; count < 2'100; ++count) many += row({number("1"), number("2")});
  EXPECT_THAT(pairs_below_header(many + row({number("1"), number("45352", 1)})),
              is_refused("cell B2102"));
}

TEST_F(Workbooks, RefusesIdsThatAreMergedOverRows) {
  const auto merged = [&](const std::string& range) {
    return pairs(workbook({{"S", header_ + row({"a", "b", "x"}) + row({"a", "c"}), "visible",
                            "<mergeCells><mergeCell ref='" + range + "'/></mergeCells>"}}));
  };
  EXPECT_EQ(merged("C2:C3"), "a>b a>c");
  EXPECT_THAT(merged("A2:A3"), is_refused("cell A2: this cell is merged down to A3"));
}

TEST_F(Workbooks, ChoosesASheetOnlyIfItIsPlain) {
  const TestSheet first{"2023", header_ + row({"a", "b"})};
  const TestSheet second{"Wave two", header_ + row({"c", "d"})};
  EXPECT_EQ(pairs(workbook({{"Empty", ""}, {"Old", first.rows, "hidden"}, second})), "c>d");
  EXPECT_EQ(pairs(workbook({first, {"links", second.rows}})), "c>d");
  EXPECT_EQ(pairs(workbook({{"Read me", first.rows}, {"Sources", row({"a survey"})}, second})),
            "c>d");
  const std::string both = workbook({first, second});
  EXPECT_THAT(pairs(both), is_refused("pass --sheet with one of \"2023\", \"Wave two\""));
  for (const auto& [sheet, expected] :
       {std::pair{"2023", "a>b"}, std::pair{"wave two", "c>d"}, std::pair{"2", "c>d"}}) {
    options_.sheet = sheet;
    EXPECT_EQ(pairs(both), expected);
  }
  options_.sheet = "3";
  EXPECT_THAT(pairs(both), is_refused("there is no sheet \"3\""));
}

TEST_F(Workbooks, ReadsNodeXlWithItsVerticesAndDirection) {
  const auto nodexl = [](const std::string& directedness) {
    return workbook({{"Edges", row({"", "", "Visual Properties", "", "Labels"}) +
                                   row({"Vertex 1", "Vertex 2", "Color", "Width", "Label"}) +
                                   row({"ann", "bo", "Red"})},
                     {"Vertices", row({"", "Visual Properties", "Labels"}) +
                                      row({"Vertex", "User ID", "Label"}) +
                                      row({"ann", "71", "Ann Lee"}) + row({"bo"}) + row({"cy"})},
                     {"Misc", row({"x", "Graph Directedness", directedness}), "hidden"}});
  };
  EXPECT_EQ(arcs(nodexl("Directed")), "ann=Ann Lee>bo cy");
  EXPECT_EQ(arcs(nodexl("Undirected"), Edges::mutual), "ann=Ann Lee>bo bo>ann=Ann Lee cy");
  EXPECT_EQ(pairs(nodexl("Directed")), "ann>bo");
  EXPECT_EQ(names(nodexl("Directed")), "ann bo cy");
}

}  // namespace
}  // namespace wormpath
