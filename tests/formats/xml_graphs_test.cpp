#include <string>

#include "formats/reading_fixture.hpp"
#include "support/archives.hpp"

namespace wormpath {
namespace {

class XmlGraphs : public test::ReadingFixture {
 protected:
  static std::string graphml(const std::string& body, const std::string& direction = "directed",
                             const std::string& keys = "") {
    return "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>\n" + keys +
           "<graph edgedefault='" + direction + "'>\n" + body + "</graph></graphml>";
  }
  static std::string node(const std::string& id, const std::string& key, const std::string& text) {
    return "<node id='" + id + "'><data key='" + key + "'>" + text + "</data></node>";
  }
  static std::string key(const std::string& id, const std::string& attribute) {
    return "<key id='" + id + "' for='node' attr.name='" + attribute + "'/>";
  }

  const std::string abc_ =
      "<edge source='a' target='b'/><node id='a'/><node id='b'/><node id='c'/>";
};

TEST_F(XmlGraphs, GraphmlKeepsItsDirectionUnderEachEdgeRule) {
  EXPECT_EQ(arcs(graphml(abc_)), "a>b c");
  EXPECT_EQ(arcs(graphml(abc_), Edges::mutual), "a b c");
  EXPECT_EQ(arcs(graphml(abc_), Edges::either), "a>b b>a c");
  for (const Edges edges : {Edges::directed, Edges::mutual, Edges::either}) {
    EXPECT_EQ(arcs(graphml(abc_, "undirected"), edges), "a>b b>a c");
  }
  EXPECT_EQ(arcs(graphml(abc_ + "<edge source='b' target='c' directed='false'/>")), "a>b b>c c>b");
  EXPECT_EQ(arcs(graphml(abc_ + "<edge source='b' target='c' directed='1'/>", "undirected")),
            "a>b b>a b>c");
  EXPECT_THAT(arcs(graphml(abc_, "sideways")), is_refused("line 2: edgedefault is \"sideways\""));
}

TEST_F(XmlGraphs, NestedGraphsJoinTheGraphWithTheirOwnDirection) {
  EXPECT_EQ(arcs(graphml("<node id='g'><graph edgedefault='undirected'>" + abc_ +
                         "</graph><data key='label'>G</data></node><edge source='c' target='g'/>")),
            "a>b b>a c>g=G");
  EXPECT_EQ(arcs(graphml("<node id='a'><data key='x'><node id='no'/></data></node>")), "a");
}

TEST_F(XmlGraphs, GraphmlNamesComeFromWhereEachProgramPutsThem) {
  const std::string igraph =
      graphml(node("n0", "v_name", "Zoë &amp; co") + node("n1", "v_name", "7") +
                  "<edge source='n0' target='n1'/>",
              "directed", key("v_name", "name"));
  EXPECT_EQ(arcs(igraph), "n0=Zoë & co>n1=7");
  EXPECT_EQ(pairs(igraph), "Zoë & co>7");
  EXPECT_EQ(names(igraph), "Zoë & co 7");
  EXPECT_EQ(arcs(graphml(node("n0", "v_name", "n1") + node("n1", "v_name", "n0") +
                             "<edge source='n0' target='n1'/>",
                         "directed", key("v_name", "name"))),
            "n1>n0");

  const std::string yed = graphml(
      node("n0", "d6",
           "<y:ShapeNode><y:NodeLabel>Ann\n  Lee<y:Model>x</y:Model></y:NodeLabel></y:ShapeNode>"));
  EXPECT_EQ(arcs(yed), "n0=Ann Lee");
  EXPECT_EQ(names(yed), "Ann Lee");

  const std::string accounts = graphml(node("did:a", "d0", "Ann"), "directed", key("d0", "Label"));
  EXPECT_EQ(arcs(accounts), "did:a=Ann");
  EXPECT_EQ(names(accounts), "did:a");
  EXPECT_THAT(messages_, testing::HasSubstr("for their labels, choose the column label"));
  options_.columns = {"label"};
  EXPECT_EQ(names(accounts), "Ann");
  options_.columns = {"source_id", "target_id"};
  EXPECT_EQ(pairs(igraph), "n0>n1");
}

TEST_F(XmlGraphs, CategoriesAndExportedNamesNeverReplaceIds) {
  const std::string classes = graphml(node("0", "label", "1") + node("1", "label", "0"));
  EXPECT_EQ(arcs(classes), "0=1 1=0");
  EXPECT_EQ(names(classes), "0 1");
  EXPECT_EQ(names(graphml(node("0", "label", "red") + node("1", "label", "red"))), "0 1");
  EXPECT_EQ(names(graphml(node("1", "name", "ann"), "directed",
                          key("name", "name") + key("ring", "ring") + key("state", "state"))),
            "1");
}

TEST_F(XmlGraphs, DeclaredNodesAreRealWhateverTheyAreCalled) {
  const std::string file =
      graphml("<node id='NA'/><node id='#a, b'/><edge source='NA' target='#a, b'/>");
  EXPECT_EQ(arcs(file), "NA>#a, b");
  EXPECT_EQ(pairs(file), "NA>#a, b");
  EXPECT_EQ(names(file), "NA #a, b");
}

TEST_F(XmlGraphs, WarnsOfUndeclaredNodesAndRefusesWhatItWouldLose) {
  EXPECT_EQ(arcs(graphml("<node id='a'/><edge source='a' target='z'/>")), "a>z");
  EXPECT_THAT(messages_,
              testing::HasSubstr("1 node that the file does not declare, such as \"z\""));
  EXPECT_THAT(arcs(graphml("<hyperedge/>")), is_refused("hyperedges"));
  EXPECT_THAT(arcs(graphml("</graph><graph>")), is_refused("second graph"));
  EXPECT_THAT(arcs(graphml("<locator/>")), is_refused("another file"));
  EXPECT_THAT(arcs(graphml("<edge source='a'/>")), is_refused("line 3: a node or an end"));
  EXPECT_THAT(arcs(graphml(node("a", "label", "x") + node("a", "label", "y"))),
              is_refused("two nodes have the id \"a\""));
  EXPECT_THAT(arcs(graphml("")), is_refused("no nodes"));
  EXPECT_THAT(arcs(graphml(abc_) + graphml(abc_)), is_refused("damaged"));
  EXPECT_THAT(names("<?xml version='1.0'?><svg/>"), is_refused("root element \"svg\""));
  expect_prefixes_refused(graphml(abc_), 8);
}

TEST_F(XmlGraphs, DecodesWhatTheDeclarationOrTheOptionNames) {
  const std::string body = graphml("<node id='\x80 Zo\xeb'/>");
  EXPECT_EQ(arcs("<?xml version='1.0' encoding='windows-1252'?>" + body), "€ Zoë");
  EXPECT_THAT(arcs(body), is_refused("--encoding"));
  EXPECT_EQ(arcs("\n <?xml version='1.0' encoding='utf-16'?><!-- x -->" + graphml(abc_)), "a>b c");
  options_.encoding = "CP1252";
  EXPECT_EQ(arcs(body), "€ Zoë");
}

TEST_F(XmlGraphs, ExpandsOnlyPlainInternalEntities) {
  const std::string uses = graphml(node("a", "label", "&e;"));
  EXPECT_EQ(arcs("<!DOCTYPE graphml [<!ENTITY e 'Ann'>]>" + uses), "a=Ann");
  const std::string other_file = dir_.write("other", "<!ENTITY e 'Ann'>");
  EXPECT_THAT(arcs("<!DOCTYPE graphml [<!ENTITY e SYSTEM '" + other_file + "'>]>" + uses),
              is_refused("is external"));
  const std::string external_dtd = "<!DOCTYPE graphml SYSTEM '" + other_file + "'>";
  EXPECT_EQ(arcs(external_dtd + graphml("<node id='&amp;&#65;'/>")), "&A");
  EXPECT_THAT(arcs(external_dtd + uses), is_refused("not declared"));
  EXPECT_THAT(arcs(external_dtd + graphml("<node id='a&e;'/>")), is_refused("not declared"));
  EXPECT_THAT(arcs("<!DOCTYPE graphml [<!ENTITY d 'x'><!ENTITY e '&d;&d;'>]>" + uses),
              is_refused("another entity"));

  std::string references;
  for (int count = 0; count < 1000; ++count) references += "&e;";
  EXPECT_THAT(arcs("<!DOCTYPE graphml [<!ENTITY e '" + std::string(50'000, 'x') + "'>]>" +
                   graphml(node("a", "note", references))),
              is_refused("entities expand"));
}

TEST_F(XmlGraphs, LimitsNestingAndTokensButNotIgnoredText) {
  std::string deep;
  for (int count = 0; count < 200; ++count) deep += "<a>";
  EXPECT_THAT(arcs(graphml(deep)), is_refused("limit of 100 levels"));
  const std::string huge(2 << 20, 'x');
  EXPECT_THAT(arcs(graphml("<node id='" + huge + "'/>")), is_refused("limit of 1 MiB"));
  EXPECT_THAT(arcs(graphml("<node id='" + huge.substr(0, 1025) + "'/>")), is_refused("1024 bytes"));
  EXPECT_EQ(arcs(graphml(node("a", "picture", huge))), "a");
}

TEST_F(XmlGraphs, GexfKeepsDirectionsAndLabels) {
  const auto gexf = [](const std::string& graph, const std::string& edge) {
    return "<gexf><graph " + graph +
           "><nodes><node id='0' label='Ann'/><node id='1' label='Bo'><nodes><node id='2'/></nodes>"
           "</node></nodes><edges><edge source='0' target='1' " +
           edge + "/></edges></graph></gexf>";
  };
  const std::string one_way = "0=Ann>1=Bo 2";
  const std::string both_ways = "0=Ann>1=Bo 1=Bo>0=Ann 2";
  EXPECT_EQ(arcs(gexf("", "")), both_ways);
  EXPECT_EQ(arcs(gexf("", "type='directed'")), one_way);
  EXPECT_EQ(arcs(gexf("defaultedgetype='directed'", "")), one_way);
  EXPECT_EQ(arcs(gexf("defaultedgetype='directed'", "type='mutual'"), Edges::mutual), both_ways);
  EXPECT_EQ(arcs(gexf("defaultedgetype='mutual'", "")), both_ways);
  EXPECT_EQ(names(gexf("", "")), "Ann Bo 2");
  EXPECT_THAT(arcs(gexf("", "type='friend'")), is_refused("write directed, undirected or mutual"));
  expect_prefixes_refused(gexf("", ""), 5);
  EXPECT_EQ(
      arcs("<gexf><graph><attributes class='node'><attribute id='0' title='name'/></attributes>"
           "<nodes><node id='u7' label='u7'><attvalues><attvalue for='0' value='Ann'/>"
           "</attvalues></node></nodes></graph></gexf>"),
      "u7=Ann");
}

TEST_F(XmlGraphs, AreReadWhenPackedAndTakeNoOptionsOfTables) {
  EXPECT_EQ(arcs(test::compressed(graphml(abc_), "xz")), "a>b c");
  EXPECT_EQ(arcs(test::zip_of({{"a.graphml", graphml(abc_)}})), "a>b c");
  EXPECT_EQ(arcs("<http://a> <http://b>\n"), "<http://a>><http://b>");
  options_.columns = {"2", "1"};
  EXPECT_THAT(arcs(graphml(abc_)), is_refused("has no columns"));
  options_.sheet = "Edges";
  EXPECT_THAT(arcs(graphml(abc_)), is_refused("leave out --sheet"));
}

}  // namespace
}  // namespace wormpath
