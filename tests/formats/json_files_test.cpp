#include <string>

#include "formats/reading_fixture.hpp"

namespace wormpath {
namespace {

using NodeLinkFiles = test::ReadingFixture;
using JsonTables = test::ReadingFixture;

TEST_F(NodeLinkFiles, TakeTheirMembersInAnyOrder) {
  const std::string nodes = R"("nodes": [{"id": "a"}, {"id": 2, "name": "Bo"}, {"id": "c"}])";
  const std::string link = R"([{"weight": NaN, "source": "a", "target": 2.0}])";
  EXPECT_EQ(arcs("{" + nodes + ", \"links\": " + link + "}"), "a>2=Bo c");
  EXPECT_EQ(arcs("{\"edges\": " + link + ",\n" + nodes + R"(, "directed": false})", Edges::mutual),
            "2=Bo>a a>2=Bo c");
  EXPECT_EQ(arcs(R"({"directed": true, "graph": {"directed": false, "nodes": 3}, )" + nodes +
                 ", \"edges\": " + link + "}"),
            "a>2=Bo c");
  EXPECT_EQ(arcs(R"({"links": [{"source": "a", "target": "b", "directed": false}]})"), "a>b b>a");
  EXPECT_EQ(names("{" + nodes + "}"), "a 2 c");
}

TEST_F(NodeLinkFiles, LinksReferToIdsOrElseToPositionsOrNames) {
  const auto graph = [&](const std::string& nodes, const std::string& ends) {
    return arcs("{\"nodes\": [" + nodes + "], \"links\": [{" + ends + "}]}");
  };
  const std::string first_to_second = R"("source": 0, "target": 1)";
  EXPECT_EQ(graph(R"({"id": 1}, {"id": 0})", R"("source": 1, "target": 0)"), "1>0");
  EXPECT_EQ(graph(R"({"name": "a"}, {"name": "a"})", first_to_second), "0=a>1=a");
  EXPECT_EQ(graph(R"({"name": "1"}, {"name": "0"})", first_to_second), "1>0");
  EXPECT_EQ(graph(R"({"name": "a"}, {"name": "b"})", R"("source": "b", "target": "a")"), "1=b>0=a");
  EXPECT_EQ(graph(R"({"id": "a"}, {"id": "b"})", R"("source": {"id": "a"}, "target": {"id": "b"})"),
            "a>b");
  EXPECT_EQ(messages_, "");
  EXPECT_EQ(graph(R"({"id": "a"}, {"id": "b"})", first_to_second), "a>b");
  EXPECT_THAT(messages_, testing::HasSubstr("read as positions"));
  EXPECT_THAT(graph(R"({"name": 1}, {"name": 0})", first_to_second),
              is_refused("or their positions"));
  EXPECT_THAT(graph(R"({"name": "a"})", first_to_second), is_refused("refer to no node"));
}

TEST_F(NodeLinkFiles, KeepIdsExactly) {
  EXPECT_EQ(names(R"({"nodes": [{"id": 110000000000000001}, {"id": 123456789012345678901234},
                      {"id": [0, "a"]}, {"id": "NaN \" \u00eb\ud83d\udc1b"}], "links": []})"),
            "110000000000000001 123456789012345678901234 (0, 'a') NaN \" ë🐛");
  EXPECT_THAT(arcs(R"({"nodes": [{"id": 1}, {"id": "1"}], "links": []})"),
              is_refused("as a string"));
}

TEST_F(NodeLinkFiles, AreAlsoReadAsCytoscapeAndOthersWrapThem) {
  EXPECT_EQ(arcs(R"({"data": [], "elements": {"nodes": [{"data": {"id": "a", "name": "Ann"}},
      {"data": {"id": "b"}}], "edges": [{"data": {"source": "a", "target": "b"}}]}})"),
            "a=Ann>b");
  EXPECT_EQ(arcs(R"({"graph": {"directed": false, "nodes": {"a": {"label": "Ann"}, "b": {}},
      "edges": [{"source": "a", "target": "b"}]}})"),
            "a=Ann>b b>a=Ann");
  EXPECT_EQ(arcs(R"({"nodes": ["a", "b", "c"], "edges": [["a", "b", 0.5]]})"), "a>b c");
}

TEST_F(NodeLinkFiles, RefusesDamageAndOtherJson) {
  const std::string whole =
      R"({"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "a"}]})";
  expect_prefixes_refused(whole, 1);
  EXPECT_THAT(arcs(whole + "\n" + whole), is_refused("line 2"));
  EXPECT_THAT(arcs(R"({"nodes": [{"id": 0}], "adjacency": [[]]})"), is_refused("node_link_data"));
  EXPECT_THAT(arcs(R"({"source": {"0": "a"}, "target": {"0": "b"}})"), is_refused("records"));
  EXPECT_THAT(arcs(R"({"links": [{"source": "a", "target": null}]})"), is_refused("lacks"));
  EXPECT_THAT(arcs(R"({"links": [{"source": 1 2, "target": 3}]})"), is_refused("not valid JSON"));
  EXPECT_THAT(arcs(R"({"links": [[1, 2]], "edges": [[2, 3]]})"), is_refused("second list"));
  EXPECT_THAT(arcs("{\"graph\": " + std::string(200, '[')), is_refused("limit of 100 levels"));
  EXPECT_THAT(arcs("{\"nodes\": [\"" + std::string(2 << 20, 'x')), is_refused("limit of 1 MiB"));
}

TEST_F(JsonTables, KeysAreHeadingsInAnyOrder) {
  const std::string first = R"({"weight": 1, "target": "b", "source": "a"})";
  const std::string second = R"({"source": 110000000000000001, "links": [], "target": 7.0})";
  const std::string expected = "a>b 110000000000000001>7";
  EXPECT_EQ(pairs(first + "\r\n\r\n" + second), expected);
  EXPECT_EQ(pairs("[\n" + first + ",\n" + second + "\n]"), expected);
  EXPECT_EQ(pairs(first), "a>b");
  EXPECT_EQ(pairs("```json\n// saved\n" + first + "\n```\n"), "a>b");
  EXPECT_EQ(pairs("[1, 2]\n[2, 3]\n"), "1>2 2>3");
  EXPECT_EQ(pairs("[1, 2]\t[2, 3]\n"), "[1, 2]>[2, 3]");
  EXPECT_EQ(pairs(R"([["a # b", "'c'"], ["'d'", "'e'"]])"), "a # b>'c' 'd'>'e'");
  options_.columns = {"user.login", "follows"};
  EXPECT_EQ(pairs(R"({"follows": "b", "user": {"id": 1, "login": "a"}})"), "a>b");
}

TEST_F(JsonTables, ServeAsListsOfNames) {
  EXPECT_EQ(names(R"(["name", "bo", 7])"), "name bo 7");
  EXPECT_EQ(names("{\"age\": 3, \"handle\": \"ann\"}\n{\"handle\": \"bo\"}\n"), "ann bo");
  EXPECT_EQ(names("[[Paris]]\n[1]\n"), "[[Paris]] [1]");
}

TEST_F(JsonTables, NullIsNoNode) {
  EXPECT_THAT(arcs(R"({"source": "a", "target": "b"}
                      {"source": "b", "target": null}
                      {"source": "c", "target": NaN})"),
              testing::AnyOf("a>b", "a>b c"));
}

TEST_F(JsonTables, RefusesDamage) {
  const std::string row = R"({"source": "a", "target": "b"})";
  expect_prefixes_refused(row + "\n" + row, row.size() + 2);
  expect_prefixes_refused("[" + row + "," + row + "]", 1);
  EXPECT_THAT(arcs(row + "\n{\"source\": \"a\n" + row), is_refused("line 2"));
  EXPECT_THAT(arcs(row + "\n[1, 2]\n"), is_refused("differs in kind"));
  EXPECT_THAT(arcs(R"({"source": "a", "target": "b", "target": "c"})"), is_refused("two values"));
  EXPECT_THAT(arcs(R"(["a", "b", "c"])"), is_refused("not a pair"));
}

}  // namespace
}  // namespace wormpath
