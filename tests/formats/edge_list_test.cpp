#include "formats/edge_list.hpp"

#include <gmock/gmock.h>

#include "support/files.hpp"

namespace wormpath {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Case {
  std::string text;
  std::string expected;  ///< The pairs as "a>b c>d", or a part of the error message.
  ReadOptions options = {};
};

class EdgeList : public testing::Test {
 protected:
  std::string pairs(const std::string& text, const ReadOptions& options = {}) {
    std::string joined;
    const std::string error = test::error_from([&] {
      for (const auto& [source, target] : read_pairs(dir_.write("file", text), options)) {
        joined.append(joined.empty() ? "" : " ").append(source).append(">").append(target);
      }
    });
    return error.empty() ? joined : "refused: " + error;
  }
  Graph graph(const std::string& text, Edges edges, const ReadOptions& options = {}) {
    return read_graph(dir_.write("file", text), edges, options);
  }
  void expect_read(const std::vector<Case>& cases) {
    for (const auto& [text, expected, options] : cases)
      EXPECT_EQ(pairs(text, options), expected) << text;
  }
  void expect_refused(const std::vector<Case>& cases) {
    for (const auto& [text, expected, options] : cases) {
      EXPECT_THAT(pairs(text, options), testing::AllOf(HasSubstr("refused: "), HasSubstr(expected)))
          << text.substr(0, 200);
    }
  }

  test::TempDir dir_;
};

TEST_F(EdgeList, ReadsTheSamePairsHoweverTheyAreSaved) {
  for (const char* text : {
           "ann bob\nbob cy",
           "\ufeffann,bob\r\nbob,cy\r\n\x1a",
           "ann;bob\rbob;cy\r",
           "ann|bob\nbob|cy\n",
           "ann\tbob\nbob cy\n",
           "  ann   bob \n bob \t cy\n",
           "ann ,\tbob\u00a0\nbob,\tcy\n",
           "\"ann\",\"bob\"\n\"bob\", \"cy\"\n\"\",\"\"\n",
           "'ann' 'bob'\n“bob” “cy”\n",
           "=\"ann\",=\"bob\"\nbob,cy\n",
           "# a, b\n% c\n\nann,bob\n,,\n\"# d, e\",\nbob,cy\n",
           "```csv\nann,bob\nbob,cy\n```\n",
           "ann bob # friends\nbob cy {'weight': 2, 'since': 1}\n",
           "sep=;\nann;bob\nbob;cy\n",
           "ann;bob;0,5\nbob;cy;1,5\n",
           "ann bob 0,5\nbob cy 1,5\n",
           "ann bob friend\nbob cy enemy\n",
           "ann,bob\nbob,cy,0.5,\n",
           ",ann,bob\n,bob,cy\n",
           "My pairs\n\nann,bob\nbob,cy\n",
           "source,target\n-,-\nann,bob\n\ufeffsource,target\nbob,cy\n",
           "from to\nann bob\nbob cy\n",
           "Edge list\nsource target\nann bob\nbob cy\n",
           "Links from Ann to Cy\nsource target\nann bob\nbob cy\n",
           "Export, May 2024\n\nSource;Target\nann;bob\nbob;cy\n",
           "Nodes\t\tData\nSource\tTarget\tWeight\nann\tbob\t1\nbob\tcy\t2\n",
           "source,target,note\nann,bob,\"two\n# lines, \"\"quoted\"\"\"\nbob,cy\n",
           ",source,target\n0,ann,bob\n1,bob,cy\n",
           "#,source,target\n1,ann,bob\n2,bob,cy\n",
           "# time dst src\n5 bob ann\n9 cy bob\n",
           "Weight,To ID,From ID\n1,bob,ann\n2,cy,bob\n",
           "weight,id_2,id_1\n0.5,bob,ann\n2,cy,bob\n",
           ",hero,villain\n0,ann,bob\n1,bob,cy\n",
           "id,u,v\n1,ann,bob\n2,bob,cy\n",
           "user1,user2\nann,bob\nbob,cy\n",
           "hero,villain,scenes\nann,bob,3\nbob,cy,4\n",
       }) {
    EXPECT_EQ(pairs(text), "ann>bob bob>cy") << text;
  }
}

TEST_F(EdgeList, DistinguishesHeadersFromData) {
  expect_read({{"a b", "a>b"},
               {"alice,bob\n", "alice>bob"},
               {"a b\na b\nc c\n", "a>b a>b c>c"},
               {"", ""},
               {"source,target\n", ""},
               {"from to", ""},
               {"id_1,id_2,weight\n", ""},
               {"s t\na b\n", "s>t a>b"},
               {"u v\n1 2\n", "1>2"},
               {"user1 user2\nuser3 user4\n", "user1>user2 user3>user4"},
               {"Page,Time\nParis,Rome\n", "Page>Time Paris>Rome"},
               {"nobody 2\n1 2\n3 4\n", "nobody>2 1>2 3>4"},
               {"von,nach\n1,2\n3,4\n", "1>2 3>4"},
               {"My graph of May\nFrom Node To Node\n1 2\n3 4\n", "1>2 3>4"},
               {"account,friend\n@a@x,b.example\n", "@a@x>b.example"},
               {"my graph\nsource target\n1 2\n", "1>2"},
               {"Ann Lee,Bob Ray\nUser,Friend\nx,y\n", "Ann Lee>Bob Ray User>Friend x>y"},
               {"hero,villain\nann,bob\n", "ann>bob", {.header = true}},
               {"from to\na b\n", "from>to a>b", {.header = false}}});
}

TEST_F(EdgeList, KeepsIdsAsTheyAreWritten) {
  expect_read({{"007 7\n", "007>7"},
               {"@ann@host ann.example\n", "@ann@host>ann.example"},
               {"https://x.org/@a#me https://x.org/?u=b%20c\n",
                "https://x.org/@a#me>https://x.org/?u=b%20c"},
               {"New York,🐛 (emoji)\n", "New York>🐛 (emoji)"},
               {"Paris, Texas\tWashington, D.C.\n", "Paris, Texas>Washington, D.C."},
               {"Paris,_Texas Rome\nOslo Bern\n", "Paris,_Texas>Rome Oslo>Bern"},
               {"\"Paris, Texas\",\"a \"\"b\"\"\"\n", "Paris, Texas>a \"b\""},
               {"\"Weird Al\" Yankovic\t12\" single\n", "\"Weird Al\" Yankovic>12\" single"},
               {"\"New York\" Boston\n", "New York>Boston"},
               {"\"#rust\",\"#cpp\"\n", "#rust>#cpp"},
               {"http://a.org/x,y http://b.org\n", "http://a.org/x,y>http://b.org"},
               {"http://a.org, http://b.org\n", "http://a.org>http://b.org"},
               {"source target\na,x b\nc,y d\n", "a,x>b c,y>d"},
               {"%C3%89cole Paris\n", "%C3%89cole>Paris"},
               {"[a],{b}\n", "[a]>{b}"},
               {"Zo\xeb,Jos\xe9\n", "Zoë>José", {.encoding = "CP1252"}},
               {"a,b;c\n", "a,b>c", {.delimiter = "semicolon"}},
               {std::string(max_id_bytes, 'a') + " b", std::string(max_id_bytes, 'a') + ">b"}});
}

TEST_F(EdgeList, RefusesWhatIsAmbiguousAndNamesTheFix) {
  expect_refused(
      {{"a,b;c\n", "pass --delimiter comma or --delimiter semicolon"},
       {"Paris,_Texas Rome\n", "pass --delimiter comma or --delimiter space"},
       {"a b\n1 2\n", "line 1: \"a b\" could be a header or a pair of ids; pass --header"},
       {"1,2\nsource,target\n3,4\n", "line 2: \"source,target\" looks like a header"},
       {"Jon Snow Arya Stark\n", "line 1: \"Jon Snow Arya Stark\" has more than two words"},
       {"ann,bob\n@a@x,@b@y\nc.example,d.example\n", "could be a header or a pair of ids"},
       {"a -> c\nb -> c\n", "more than two words"},
       {"Rome Oslo\nParis Apollo 11\n", "line 2: \"Paris Apollo 11\" has 3 columns"},
       {"Paris, Texas,Rome\nOslo,Bern\n", "line 1: \"Paris, Texas,Rome\" has 3 columns"},
       {"Paris, Texas,Rome\n", "comma inside an id"},
       {"0,ann,bob\n1,bob,cy\n", "ids or row numbers"},
       {"from to\n1 ann bob\n2 bob cy\n", "line 2"},
       {"a b\nc d\ne, f\n", "line 3: the id \"e,\" ends in a delimiter"},
       {"a,b # friends\n", "seems to hold a comment"},
       {"ann,#rust\n#rust,bob\n", "line 2: this could be a comment or a row"},
       {"Zo\xeb,bob\n", "pass --encoding"}});
}

TEST_F(EdgeList, RefusesBrokenRowsAndGivesTheLine) {
  expect_refused(
      {{"a,b\n\n# c\nd\n", "file, line 4: \"d\" lacks an id"},
       {"alice\nb,c\nd,e\n", "line 1: \"alice\" lacks an id"},
       {"Jon Snow,Arya\nNed Stark\n", "line 2: \"Ned Stark\" lacks an id"},
       {"1,\n2,\n", "(delimiter: comma)"},
       {"Target\tWeight\nbob\t0.5\n", "has no two columns of ids"},
       {"Id,Label\n1,ann\n2,bob\n", "has no two columns of ids"},
       {"a,b\nc,\"d\ne,f\n", "line 2: a quote is opened and never closed"},
       {"a,b\n\"c\"x,d\n", "line 2: the quotes"},
       {"a,\x1b[31mb\n", "the id \"?[31mb\" holds a control character"},
       {"#NAME?,bob\ncy,dee\n", "line 1: the id \"#NAME?\" is a spreadsheet error"},
       {"1.23457E+17,5\n", "rounded number"},
       {"1,2.0\n2,3.0\n", "saved as a decimal"},
       {std::string(max_id_bytes + 1, 'a') + " b", "...\" is longer than the limit of 1024"},
       {"a b", "unknown --delimiter", {.delimiter = "dash"}},
       {"a b", "unknown --encoding", {.encoding = "klingon"}}});
}

TEST_F(EdgeList, RefusesOtherFormatsAndNamesThem) {
  expect_refused({{"<?xml version=\"1.0\"?>\n<graphml xmlns=\"x\">\n", "GraphML"},
                  {"<!DOCTYPE html>\n<html>\n", "HTML"},
                  {"{'source': 'a', 'target': 'b'}\n", "JSON"},
                  {"[[1, 2], [2, 3]\n", "JSON"},
                  {"(1, 2)\n(2, 3)\n", "tuples"},
                  {"digraph G {\na -> b\n}\n", "DOT"},
                  {"graph [\nnode [\n", "GML"},
                  {"*Vertices 2\n1 \"a\"\n", "Pajek"},
                  {"c roads\np sp 2 1\na 1 2 5\n", "DIMACS"},
                  {"4 3\n2 3 4\n1\n1\n1\n", "METIS"},
                  {"3 3 2\n1 2\n2 3\n", "size line"},
                  {",a,b\na,0,1\nb,1,0\n", "adjacency matrix"},
                  {"0 1 1\n1 0 0\n1 0 0\n", "adjacency matrix"},
                  {"% bip unweighted\n1 1\n", "bipartite"}});
}

TEST_F(EdgeList, ReportsSkippedRows) {
  std::vector<std::string> notices;
  pairs("Friends\nn,to,from\n1,a,b\n",
        {.notice = [&](const std::string& notice) { notices.push_back(notice); }});
  EXPECT_THAT(
      notices,
      ElementsAre(
          HasSubstr("line 1: skipped the title \"Friends\""),
          HasSubstr("line 2: skipped the header \"n,to,from\"; ids come from columns 3 and 2")));
}

TEST_F(EdgeList, ChecksRowsFarBelowTheTop) {
  std::string text;
  for (int row = 0; row < 20'000; ++row) text += std::to_string(row) + ",hub\r\n";
  EXPECT_EQ(graph(text, Edges::either).edge_count(), 20'000);
  expect_refused({{text + "Paris, Texas,Rome\r\n", "line 20001"}});
}

TEST_F(EdgeList, FollowsTheEdgesOption) {
  const std::string text = "a b\nb a\nb c\nd d\n";
  EXPECT_EQ(graph(text, Edges::either).edge_count(), 2);
  EXPECT_EQ(graph(text, Edges::mutual).edge_count(), 1);
  EXPECT_EQ(graph(text, Edges::mutual).node_count(), 4);
  EXPECT_EQ(graph(text, Edges::directed).edge_count(), 3);
  EXPECT_EQ(graph("% asym unweighted\n1 2\n", Edges::mutual).edge_count(), 0);
  EXPECT_THAT(test::error_from([&] { graph("# a\n", Edges::either); }), HasSubstr("no links"));
}

TEST_F(EdgeList, UndirectedFilesHaveEveryLinkBothWays) {
  for (const char* text :
       {"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 .5\n3 2 1\n",
        "%MatrixMarket matrix coordinate integer symmetric\n% 3 3 2\n2 1 7\n3 2 1\n",
        "% sym unweighted\n% 2 3 3\n1 2\n2 3\n", "# Undirected graph: friends.txt\n1\t2\n2\t3\n",
        "Source,Target,Type\na,b,Undirected\nb,c,Undirected\n"}) {
    EXPECT_EQ(graph(text, Edges::either).edge_count(), 2) << text;
    EXPECT_EQ(graph(text, Edges::mutual).edge_count(), 2) << text;
    EXPECT_EQ(graph(text, Edges::directed).edge_count(), 4) << text;
  }
}

TEST_F(EdgeList, ChecksMatrixMarketAgainstItsSizeLine) {
  const std::string banner = "%%MatrixMarket matrix coordinate pattern general\n";
  const Graph matrix = graph(banner + "5 5 1\n1 2\n", Edges::directed);
  EXPECT_EQ(matrix.node_count(), 5);
  EXPECT_EQ(matrix.edge_count(), 1);
  expect_refused({{banner + "3 3 2\n1 2\n", "ends after 1 entries"},
                  {banner + "3 3 1\n1 4\n", "line 3: \"4\" is not a Matrix Market index"},
                  {banner + "3 4 1\n1 4\n", "3 rows and 4 columns"},
                  {banner + "1 2\n", "size line is missing"},
                  {banner + "4000000000 4000000000 1\n1 2\n", "nodes without links"},
                  {"%%MatrixMarket matrix array real general\n1 1\n5\n", "\"array\""}});
}

TEST_F(EdgeList, DoesNotMistakeALineOfCountsForALink) {
  std::string text = "12 9\n";
  for (int node = 1; node < 10; ++node) text += "0 " + std::to_string(node) + "\n";
  EXPECT_THAT(test::error_from([&] { graph(text, Edges::either); }),
              HasSubstr("line 1: this could be a link, or the counts"));
  EXPECT_EQ(graph(text, Edges::either, {.header = true}).edge_count(), 9);
  EXPECT_EQ(graph(text, Edges::either, {.header = false}).edge_count(), 10);
}

struct RealFile {
  const char* name;
  const char* outcome;  ///< "NODES nodes, EDGES edges", or a part of the error message.
};

void PrintTo(const RealFile& file, std::ostream* stream) {
  *stream << file.name;
}

class RealGraph : public testing::TestWithParam<RealFile> {};

TEST_P(RealGraph, GivesItsPublishedCountsOrIsRefused) {
  const std::optional<std::string> path = test::shared_graph(GetParam().name);
  if (!path) GTEST_SKIP() << GetParam().name << " is not in ../shared/graphs";
  const std::string error = test::error_from([&] {
    const Graph graph = read_graph(*path, Edges::either);
    EXPECT_EQ(std::to_string(graph.node_count()) + " nodes, " + std::to_string(graph.edge_count()) +
                  " edges",
              GetParam().outcome);
  });
  if (!error.empty()) {
    EXPECT_THAT(error, HasSubstr(GetParam().outcome));
  }
}

constexpr RealFile real_files[] = {
    {"soc-Epinions1.txt.gz", "75879 nodes, 405740 edges"},
    {"soc-Slashdot0811.undirected.txt.gz", "77360 nodes, 469180 edges"},
    {"com-dblp.ungraph.txt.gz", "317080 nodes, 1049866 edges"},
    {"musae_git_edges.csv.gz", "37700 nodes, 289003 edges"},
    {"deezer_HR.undirected.txt.gz", "54573 nodes, 498202 edges"},
    {"wiki-Vote.txt.gz", "7115 nodes, 100762 edges"},
    {"road-usroads.mtx.gz", "129164 nodes, 165435 edges"},
    {"formats/out.opsahl-ucsocial", "1899 nodes, 13838 edges"},
    {"formats/soc-wiki-Vote.mtx", "889 nodes, 2914 edges"},
    {"formats/ca-netscience.mtx", "379 nodes, 914 edges"},
    {"formats/fb-pages-food.edges", "620 nodes, 2091 edges"},
    {"formats/got-edges.csv", "107 nodes, 352 edges"},
    {"formats/marvel-unimodal-edges.csv", "327 nodes, 9891 edges"},
    {"formats/power.graph", "METIS"},
    {"formats/TRUNCATED-soc-Epinions1.txt.gz", "the gzip data is truncated"}};

INSTANTIATE_TEST_SUITE_P(Shared, RealGraph, testing::ValuesIn(real_files));

TEST_F(EdgeList, AColumnThatCannotBeNodesIsRefused) {
  expect_refused({
      {"Account address,Show boosts,Languages\nann@a.example,true,\nbo@a.example,false,\n",
       "column 2 holds flags"},
      {"ann,TRUE\nbo,FALSE\n", "column 2 holds flags"},
      {"ann,1\nbo,0\ncy,1\ndi,1\n", "column 2 holds flags"},
      {"Handle,Followed on\nann,2024-05-17 10:00\nbo,2024-06-01 11:30\n", "column 2 holds dates"},
      {"ann\t0.25\nbo\t0.5\ncy\t0.125\ndi\t1.5\n", "column 2 holds measurements"},
      {"(0, 0) (0, 1) 1.0\n(0, 1) (0, 2) 1.0\n", "is cut at the delimiter"},
      {"('a', 1),('b', 2)\n('b', 2),('c', 3)\n", "is cut at the delimiter"},
  });
  expect_read({{"source,target\nann,true\nbo,true\n", "ann>true bo>true"},
               {"ann true\ntrue bo\n", "ann>true true>bo"},
               {"2 0\n3 1\n4 1\n5 0\n", "2>0 3>1 4>1 5>0"},
               {"(0, 0)\t(0, 1)\n", "(0, 0)>(0, 1)"},
               {"\"(0, 0)\" \"(0, 1)\" 1.0\n", "(0, 0)>(0, 1)"},
               {"(0,0) (0,1)\n", "(0,0)>(0,1)", {.delimiter = "space"}}});
}

}  // namespace
}  // namespace wormpath
