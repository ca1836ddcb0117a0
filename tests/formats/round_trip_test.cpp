// What wormpath writes must mean the same when it is read again.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "formats/edge_list.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"
#include "text/escape.hpp"
#include "text/field_splitter.hpp"
#include "text/strings.hpp"
#include "wormpath/batch_input.hpp"
#include "wormpath/report.hpp"

namespace wormpath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using TextPairs = std::set<std::pair<std::string, std::string>>;

std::size_t index_below(std::size_t limit) {
  return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, limit));
}

/// Returns text made of the pieces that spreadsheets, comments, quoting and markup give a meaning.
std::string odd_text() {
  static const std::vector<std::string> pieces{"@ann",
                                               "#tag",
                                               "=x",
                                               "'",
                                               "'x",
                                               "NA",
                                               "nan",
                                               "NULL",
                                               "007",
                                               "7.0",
                                               "-5",
                                               "-",
                                               "+",
                                               " ",
                                               "\"",
                                               ",",
                                               ";",
                                               "|",
                                               "%",
                                               "<b>",
                                               "&amp;",
                                               "\\",
                                               "\\x5c",
                                               "\\xe2\\x80\\x8f",
                                               "\xe2\x80\x8f",
                                               "é",
                                               "\xc2\xa0",
                                               "source",
                                               "target",
                                               "id:",
                                               "1.5E+17",
                                               "#N/A",
                                               " > ",
                                               "[",
                                               "```",
                                               "“",
                                               "”",
                                               "a"};
  std::string text;
  for (std::size_t count = 1 + index_below(3); count > 0; --count)
    text += pieces[index_below(pieces.size())];
  return trim_blanks(text).empty() ? text + "b" : text;
}

/// Returns a connected subgraph with odd ids and names.
Subgraph odd_subgraph() {
  Subgraph graph;
  graph.circumstances.traits.directed = index_below(2) == 0;
  std::set<std::string> ids;
  for (const std::size_t count = 2 + index_below(7); ids.size() < count;) {
    std::string id = odd_text();
    while (!ids.insert(id).second) id += "x";
    const std::size_t position = graph.members.size();
    graph.members.push_back({{.id = id, .name = index_below(3) == 0 ? id : odd_text()}});
    if (position == 0) continue;
    graph.edges.emplace_back(index_below(position), position);
    if (graph.circumstances.traits.directed && index_below(2) == 0)
      graph.edges.emplace_back(position, index_below(position));
  }
  return graph;
}

std::string graph_text(const Subgraph& graph, GraphFormat format) {
  std::string text;
  write_graph(graph, format, [&](std::string_view piece) { text += piece; });
  return text;
}

TextPairs links_in(const Graph& graph) {
  TextPairs links;
  for (Node node = 0; node < graph.node_count(); ++node) {
    for (const Node other : graph.out[node])
      links.emplace(graph.ids.text(node), graph.ids.text(other));
  }
  return links;
}

bool has_formula(const std::string& csv) {
  FieldSplitter splitter(',');
  for (const std::string_view line : split(csv, '\n')) {
    if (line.starts_with('=') || line.find(",=\"") != line.npos) return true;
    for (const Field& field : splitter.split(line)) {
      const std::string_view text = trim(field.text);
      if (text.find_first_of("=+-@") == 0 && !parse_number<double>(text)) return true;
    }
  }
  return false;
}

RC_GTEST_PROP(RoundTrip, AnExportIsTheSameGraphAndTheSamePairs, ()) {
  const Subgraph graph = odd_subgraph();
  const GraphFormat format = index_below(2) == 0 ? GraphFormat::csv : GraphFormat::graphml;
  const std::string text = graph_text(graph, format);
  RC_LOG() << text;
  if (format == GraphFormat::csv) RC_ASSERT(!has_formula(text));
  const TempDir dir;
  const std::string path = dir.write("export", text);
  Links written;
  for (const auto& [from, to] : graph.edges)
    written.emplace_back(graph.members[from].person.id, graph.members[to].person.id);
  Links links = written;
  for (const auto& [from, to] : written) {
    if (!graph.circumstances.traits.directed) links.emplace_back(to, from);
  }
  for (const Edges edges : {Edges::either, Edges::mutual, Edges::directed}) {
    const Graph read = read_graph(path, edges);
    RC_ASSERT(links_in(read) == links_in(make_graph(links, edges)));
    for (const Subgraph::Member& member : graph.members) {
      const Person& person = member.person;
      RC_ASSERT(trim_blanks(read.name_of(read.ids.find(person.id).value())) ==
                trim_blanks(person.name));
    }
  }
  Links pairs;
  for (const Inquiry& pair : read_pair_file(path)) pairs.emplace_back(pair.source, pair.target);
  RC_ASSERT(pairs == written);
  RC_ASSERT(read_name_file(path).size() == graph.members.size());
}

RC_GTEST_PROP(RoundTrip, AnswersAreTheSamePairsWithTheSameIds, ()) {
  const Format format = index_below(2) == 0 ? Format::csv : Format::jsonl;
  const auto how = std::make_shared<const Circumstances>(
      Circumstances{.all_paths = index_below(2) == 0, .has_names = true, .api = "forge"});
  const std::vector<std::string> carried = carried_headings(std::vector{odd_text(), odd_text()});
  std::string text = format_answers_header(*how, format, carried);
  Links asked;
  std::vector<std::string> ids;
  for (std::size_t count = 1 + index_below(5); count > 0; --count) {
    People::Table people;
    for (Node node = 0; node < 4; ++node) people[node] = {node, odd_text(), odd_text()};
    people[2].id = people[1].id + "2";
    InquiryResult result{
        {odd_text(), odd_text()}, {.status = Status::no_path}, {0U, 3U}, {people, 1}, how};
    const bool repeats_source = !asked.empty() && asked.back().first == result.inquiry.source;
    RC_PRE(!repeats_source);
    if (index_below(3) > 0) {
      result.answer = {.status = Status::found, .path = {0, 1, 3}, .lower_bound = 2};
      if (how->all_paths)
        result.answer.all = PathSet{.count = "2", .paths = {{0, 1, 3}, {0, 2, 3}}};
    }
    write_answer(result, format, carried, std::vector{odd_text(), odd_text()},
                 [&](std::string_view piece) { text += piece; });
    asked.emplace_back(result.inquiry.source, result.inquiry.target);
    ids.insert(ids.end(), {people[0].id, people[3].id});
  }
  RC_LOG() << text;
  if (format == Format::csv) RC_ASSERT(!has_formula(text));
  const TempDir dir;
  const BatchInput input = read_pair_input(dir.write("answers", text));
  Links pairs;
  for (const Inquiry& pair : input.pairs) pairs.emplace_back(pair.source, pair.target);
  RC_ASSERT(pairs == asked);
  RC_ASSERT(input.recorded.ids == ids);
  RC_ASSERT(input.recorded.api == "forge");
}

const std::string untyped_header =
    "source,target,source_name,target_name,source_ring,target_ring,source_state,target_state\n";

std::string untyped_row(const std::string& pair, const std::string& ring = "periphery") {
  return pair + "," + pair + "," + ring + "," + ring + ",complete,complete\n";
}

TEST(EarlierExports, KeepTheirUnquotedHashtagsAndMissingValueWords) {
  const TempDir dir;
  const std::string path =
      dir.write("old.csv", untyped_header + untyped_row("#tag,NA") + untyped_row("%x,'@ann") +
                               untyped_row("'a','b'"));
  EXPECT_THAT(read_name_file(path), ElementsAre("#tag", "NA", "%x", "@ann", "'a'", "'b'"));
}

TEST(EarlierExports, WarnOnlyIfTheirDirectionMattersAndCannotBeKnown) {
  const TempDir dir;
  std::string warning;
  const auto edges_in = [&](const std::string& rows, Edges edges) {
    warning.clear();
    return read_graph(dir.write("old.csv", untyped_header + rows), edges,
                      {.warning = [&](const std::string& text) { warning = text; }})
        .edge_count();
  };
  const std::string chain = untyped_row("a,b") + untyped_row("b,c");
  EXPECT_EQ(edges_in(chain, Edges::either), 2U);
  EXPECT_EQ(warning, "");
  EXPECT_EQ(edges_in(chain, Edges::mutual), 2U);
  EXPECT_THAT(warning, HasSubstr("read as if they are"));
  EXPECT_EQ(edges_in(chain, Edges::directed), 2U);
  EXPECT_THAT(warning, HasSubstr("--edges either"));
  EXPECT_EQ(edges_in(chain + untyped_row("b,a"), Edges::mutual), 1U);
  EXPECT_EQ(warning, "");
  EXPECT_EQ(edges_in(chain + untyped_row("c,d", "inner"), Edges::directed), 6U);
  EXPECT_EQ(warning, "");
}

TEST(EarlierAnswers, GiveTheIdsAtTheEndsOfTheirPaths) {
  const TempDir dir;
  const BatchInput input = read_pair_input(
      dir.write("old.csv",
                "source,target,status,path,length,lower_bound,exact,requests,names,reason\n"
                "ann,cy,found,1 > 2 > 3,2,2,true,3,ann > bo > cy,\n#x,di,no_path,,,,false,1,,\n"));
  EXPECT_EQ(input.pairs.at(1).source, "#x");
  EXPECT_THAT(input.recorded.ids, ElementsAre("1", "3", "", ""));
}

TEST(OwnTables, AreRefusedOnceASpreadsheetHasRoundedTheirIds) {
  const TempDir dir;
  const std::string path =
      dir.write("a.csv", untyped_header + untyped_row("7.65612E+16,7.65612E+16"));
  EXPECT_THAT(error_from([&] { read_graph(path, Edges::either); }), HasSubstr("spreadsheet"));
}

TEST(OwnTables, SurviveRewordedHeadingsButNotALostId) {
  const TempDir dir;
  const std::string header = "Source,Target,Source Name,Target Name,Type,As Of\n";
  const auto read = [&](const std::string& row) {
    return read_graph(dir.write("a.csv", header + row), Edges::mutual);
  };
  EXPECT_EQ(read("1,2,ann,bo,Undirected,\n").name_of(1), "bo");
  EXPECT_THAT(error_from([&] { read("1,NA,ann,bo,Undirected,\n"); }), HasSubstr("missing value"));
}

TEST(CarriedColumns, GetHeadingsThatNoAnswerHas) {
  const std::vector<std::string> headings{"Status", "note", "", "NOTE", "input_status", "as_of"};
  EXPECT_THAT(carried_headings(headings), ElementsAre("input_Status_2", "note", "input", "NOTE_2",
                                                      "input_status", "input_as_of"));
}

TEST(CarriedColumns, KeepNumbersAndLineBreaksButNoFormula) {
  EXPECT_EQ(csv_data_field("-0.5"), "-0.5");
  EXPECT_EQ(csv_data_field("-1+1"), "'-1+1");
  EXPECT_EQ(csv_data_field("NA"), "NA");
  EXPECT_EQ(csv_data_field("one\n=two"), "\"one\n'=two\"");
}

}  // namespace
}  // namespace wormpath::test
