// Graphviz as a child process, the limits on lists, and text that could mislead its reader.
#include <fmt/format.h>
#include <sys/stat.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "formats/name_list.hpp"
#include "support/program.hpp"
#include "wormpath/report.hpp"
#include "wormpath/session.hpp"
#include "wormpath/text.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Outputs : public ProgramTest {
 protected:
  void install_dot(const std::string& script) const {
    std::filesystem::permissions(dir.write("dot", "#!/bin/sh\n" + script + "\n"),
                                 std::filesystem::perms::owner_all);
  }
  Launch drawing(const Words& command) const {
    return {command + Words{"--graph", square, "--report", dir.path("report.html")},
            {"PATH=" + dir.path()}};
  }

  const std::string square = dir.write("square", "a b\na c\nb d\nc d\n");
};

TEST_F(Outputs, ASignalStopsGraphvizAndLeavesTheOldReport) {
  ASSERT_EQ(mkfifo(dir.path("pipe").c_str(), 0600), 0);
  install_dot("echo $$ > " + dir.path("pipe") + "\nexec /bin/sleep 600");
  dir.write("report.html", "old");
  for (const Words& command : {Words{"path", "a", "d", "--all"}, Words{"around", "a"},
                               Words{"batch", dir.write("names", "a\nd\n"), "--among"}}) {
    for (const int signal : {SIGINT, SIGTERM}) {
      Process process(drawing(command));
      pid_t dot = 0;
      std::ifstream(dir.path("pipe")) >> dot;
      kill(process.id(), signal);
      const Ended ended = process.wait();
      EXPECT_EQ(ended.exit, 130);
      EXPECT_THAT(ended.err, Not(HasSubstr("install")));
      EXPECT_FALSE(std::filesystem::exists("/proc/" + std::to_string(dot)));
      EXPECT_EQ(read_file(dir.path("report.html")), "old");
    }
  }
}

TEST_F(Outputs, InstallingGraphvizIsAdvisedOnlyWhereItIsMissing) {
  EXPECT_THAT(Process(drawing({"around", "a"})).wait().err, HasSubstr("install the package"));
  install_dot("exit 1");
  const Ended ended = Process(drawing({"around", "a"})).wait();
  EXPECT_EQ(ended.exit, 0);
  EXPECT_THAT(ended.err, testing::AllOf(HasSubstr("Graphviz failed"), Not(HasSubstr("install"))));
}

TEST_F(Outputs, TooManyPathsAreRefusedWithTheLimit) {
  const Words path{"path", "a", "d", "--all", "--graph", square, "--max-paths"};
  const Ended ended = run(path + Words{"10000001"});
  EXPECT_EQ(ended.exit, 2);
  EXPECT_THAT(ended.err, HasSubstr("--max-paths may be up to 10,000,000"));
  EXPECT_EQ(run(path + Words{"10000000"}).exit, 0);
}

TEST_F(Outputs, TooManyNamesAreRefusedWithTheLimit) {
  Session session({.source = GraphSource{square}});
  const std::vector<std::string> names(Session::max_names + 1);
  EXPECT_THAT(error_from([&] { session.paths_from("a", names); }), HasSubstr("up to 5,000,000"));
  EXPECT_THAT(error_from([&] { session.paths_to("a", names); }), HasSubstr("up to 5,000,000"));
  EXPECT_THAT(error_from([&] { read_names(dir.write("names", "a\nb\nc\n"), {}, 2); }),
              HasSubstr("up to 2 names"));
}

TEST_F(Outputs, PathsAreWrittenOneAtATime) {
  std::string edges;
  for (int i = 0; i < 10; ++i)
    edges += fmt::format("m{0} a{0}\nm{0} é{0}\na{0} m{1}\né{0} m{1}\n", i, i + 1);
  Session session({.source = GraphSource{dir.write("diamonds", edges)}});
  const InquiryResult result =
      session.path({"m0", "m10"}, {.all_paths = true, .max_paths = 2000}).answered.value();
  for (const Format format : {Format::text, Format::jsonl, Format::csv}) {
    std::size_t longest = 0;
    write_answer(result, format,
                 [&](std::string_view piece) { longest = std::max(longest, piece.size()); });
    EXPECT_LT(longest * 20, format_answer(result, format).size());
  }
  const auto line = nlohmann::json::parse(format_answer(result, Format::jsonl));
  EXPECT_EQ(line["paths"].size(), 1024);
  EXPECT_EQ(line["paths"], line["paths_names"]);
  EXPECT_EQ(line["paths"][0], line["path"]);
}

TEST(DirectionMarks, AreEscapedButJoinersAndLettersAreNot) {
  for (const char* mark : {"\xd8\x9c", "\xe2\x80\x8e", "\xe2\x80\x8f", "\xe2\x81\xaf"}) {
    EXPECT_THAT(printable(mark), testing::MatchesRegex(R"((\\x..)+)"));
    EXPECT_EQ(excerpt(mark), '"' + printable(mark) + '"');
  }
  const std::string harmless = "\xd8\x9b\xd8\xa7\xe2\x80\x8c\xe2\x80\x8d\xe2\x80\x90\xe2\x81\xb0";
  EXPECT_EQ(printable(harmless), harmless);
}

TEST(GraphMl, GivesNoTwoNodesTheSameId) {
  Subgraph graph{.edges = {{0, 1}, {3, 4}}};
  for (const char* id : {"a\x1b", "a\\x1b", "a\\x1b#2", "\\uffff", "\xef\xbf\xbf"})
    graph.members.push_back({{.id = id}});
  std::string xml;
  write_graph(graph, GraphFormat::graphml, [&](std::string_view piece) { xml += piece; });
  EXPECT_THAT(xml, HasSubstr(R"(<node id="a\x1b#3">)"));
  EXPECT_THAT(xml, HasSubstr(R"(<edge source="a\x1b#3" target="a\x1b"/>)"));
  EXPECT_THAT(xml, HasSubstr(R"(<edge source="\uffff" target="\uffff#2"/>)"));
}

}  // namespace
}  // namespace wormpath::test
