#include <string>

#include "formats/reading_fixture.hpp"

namespace wormpath {
namespace {

using GmlFiles = test::ReadingFixture;
using PajekFiles = test::ReadingFixture;

TEST_F(GmlFiles, AreUndirectedUnlessTheySayOtherwiseAnywhere) {
  const std::string body = "edge [ source 1 target 2 ] node [ id 1 ] node [ id 2 ] node [ id 3 ] ";
  EXPECT_EQ(arcs("graph [ " + body + "]"), "1>2 2>1 3");
  EXPECT_EQ(arcs("graph [ directed 0 " + body + "]", Edges::mutual), "1>2 2>1 3");
  EXPECT_EQ(arcs("# about\nCreator \"a [b]\"\ngraph\n[\n" + body + "directed 1 ]"), "1>2 3");
  EXPECT_EQ(arcs("graph [ " + body + "edge [ source 2 target 3 directed 1 ] ]"), "1>2 2>1 2>3");
  EXPECT_EQ(arcs("graph [ node [ id 1 ] edge [ source 1 target 1 Source \"survey\" ] ]"), "1");
  EXPECT_EQ(arcs("graph[node[id 1 graphics[x -INF id 9 label \"no\" a[b 1]]]]"), "1");
}

TEST_F(GmlFiles, NamesComeFromWhereEachProgramPutsThem) {
  const std::string networkx = R"(graph [ directed 1
    node [ id 0 label "&#34;Zo&#235;&quot; &amp;amp; &auml; & [x]" ] node [ id 1 label "c:\" ]
    edge [ source 0 target 1 ] ])";
  EXPECT_EQ(arcs(networkx), R"(0="Zoë" &amp; ä & [x]>1=c:\)");
  EXPECT_EQ(pairs(networkx), R"("Zoë" &amp; ä & [x]>c:\)");
  const std::string both = R"(graph [ node [ id 0 label "A" name "ann" ] ])";
  EXPECT_EQ(names(both), "A");
  EXPECT_EQ(names("Creator \"igraph version 0.10\" " + both), "ann");
  EXPECT_EQ(names(R"(graph [ node [ id "did:a" label "Ann" ] ])"), "did:a");
}

TEST_F(GmlFiles, NumbersThatTheUserGaveReplaceThoseOfTheWriter) {
  EXPECT_EQ(arcs(R"(graph [ directed 1 node [ id 0 label "1" name "Bo" ] node [ id 1 label "0" ]
                    node [ id 2 label "70" ] edge [ source 0 target 2 ] ])"),
            "0 1=Bo>70");
  EXPECT_EQ(
      names(R"(graph [ node [ id 0 label "0" name "Al" ] node [ id 1 label "1" name "Bo" ] ])"),
      "0 1");
  EXPECT_EQ(names(R"(graph [ node [ id 0 label "1" ] node [ id 1 label "1" ] ])"), "0 1");
}

TEST_F(GmlFiles, RefusesDamage) {
  const std::string whole = R"(graph [ node [ id 0 label "a" ] edge [ source 0 target 0 ] ])";
  expect_prefixes_refused(whole, 7);
  EXPECT_THAT(arcs(whole + "\n" + whole), is_refused("line 2: the file holds a second graph"));
  EXPECT_THAT(arcs(whole + " node [ id 1 ] ]"), is_refused("outside the graph"));
  EXPECT_THAT(arcs("graph [ node [ id 0 ] edge [ source 0 target 1 ] ]"), is_refused("declare"));
  EXPECT_THAT(arcs("graph [ node [ id 0 1 2 ] ]"), is_refused("out of place"));
  EXPECT_THAT(arcs(R"(graph [ node [ id 0 label "a "b" c" ] ])"), is_refused("&quot;"));
  EXPECT_THAT(arcs("graph [ node [ id 0 label \"Zo\xeb\" ] ]"), is_refused("--encoding"));
  std::string deep = "graph [ ";
  for (int count = 0; count < 200; ++count) deep += "a [ ";
  EXPECT_THAT(arcs(deep), is_refused("limit of 100 levels"));
  EXPECT_EQ(arcs("graph\t[theory]\n"), "graph>[theory]");
}

TEST_F(PajekFiles, EachSectionHasItsDirection) {
  EXPECT_EQ(arcs("*Vertices 4\n*Arcs\n1 2 0.5 c Red\n*Edges :2 \"kin\"\n2 3\n"), "1>2 2>3 3>2 4");
  EXPECT_EQ(arcs("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", Edges::mutual), "1 2>3 3>2");
  EXPECT_EQ(arcs("% x\r\n*network a b\r\n*vertices 3\r\n*arcslist\r\n1 2 -3\r\n*edgeslist\r\n2 3"),
            "1>2 1>3 2>3 3>2");
  EXPECT_EQ(arcs("*Vertices 3\n*Matrix\n0 1 0\n0 0.0 2.5\n0 0 0\n"), "1>2 2>3");
  EXPECT_EQ(arcs("*Vertices 3 1\n*Matrix\n0 1\n"), "1>3 2 3>1");
  EXPECT_EQ(arcs("*Network n\n*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n1\n1\n"), "1>2");
}

TEST_F(PajekFiles, ReadsTheLabelsOfEachProgram) {
  const auto label = [&](const std::string& rest) {
    return names("*Vertices 1\n 1 " + rest + "\n*Edges\n");
  };
  EXPECT_EQ(label(R"("Ann Lee" 0.1 0.2 0.5 ic "Dark Red")"), "Ann Lee");
  EXPECT_EQ(label(R"("Ann Lee" ic "Dark Red")"), "Ann Lee");
  EXPECT_EQ(label(R"("a "b" c" 0.0 0.0 ellipse note "x y")"), R"(a "b" c)");
  EXPECT_EQ(label(R"("a \"b\" c\\")"), R"(a "b" c\)");
  EXPECT_EQ(label(R"("c:\new folder\" 0.0 0.0 ellipse)"), R"(c:\new folder\)");
  EXPECT_EQ(label(R"("&#34;a&#34; &amp;")"), R"("a" &amp;)");
  EXPECT_EQ(label("*it's 0.0 0.0 ellipse"), "*it's");
  EXPECT_EQ(arcs("*Vertices 2\n1 2\n2 0\n*Arcs\n1 2\n"), "2>0");
  EXPECT_EQ(arcs("*Vertices 2\n0 a\n1 b\n*Arcs\n0 1\n"), "0=a>1=b");
}

TEST_F(PajekFiles, RefusesDamage) {
  EXPECT_THAT(arcs("*Vertices 2\n1 a\n2 b\n"), is_refused("truncated"));
  EXPECT_THAT(arcs("*Vertices 2\n*Matrix\n0 1\n0\n"), is_refused("lacks 1 value"));
  EXPECT_THAT(arcs("*Vertices 2\n*Matrix\n0 1 0\n0 0 1\n"), is_refused("2 by 2"));
  EXPECT_THAT(arcs("*Vertices 2\n*Arcs 3\n1 2\n"), is_refused("lacks 2 links"));
  EXPECT_THAT(arcs("*Vertices 20\n*Arcs\n1 2 1.0\n3 1"), is_refused("truncated"));
  EXPECT_THAT(arcs("*Vertices 2\n*Arcs\n1 2\n2"), is_refused("line 4: nothing stands"));
  EXPECT_THAT(arcs("*Vertices 2\n*Arcs\n1 3\n"), is_refused("no vertex 3"));
  EXPECT_THAT(arcs("*Vertices 2\n1 a\n2 b\n1 2\n"), is_refused("listed twice"));
  EXPECT_THAT(arcs("*Vertices 2\n*Arcs\n*Vertices 2\n"), is_refused("second network"));
  EXPECT_THAT(arcs("*Vertices 2\n*Events\n"), is_refused("\"*events\" is not read"));
  EXPECT_THAT(arcs("*Vertices 4000000000\n*Arcs\n1 2\n"), is_refused("never mentions"));
}

}  // namespace
}  // namespace wormpath
