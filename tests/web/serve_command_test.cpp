// The real program `wormpath serve`: its address, its fixed route, and how it ends.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "web/page_client.hpp"

namespace wormpath::test {
namespace {

using testing::HasSubstr;

class ServeCommand : public ProgramTest {
 protected:
  void SetUp() override { serve(short_and_long_paths()); }

  /// Starts the program, and returns a tab for the first line of its output and errors together.
  PageTab start(const Words& flags, const Words& environment = {}) {
    const std::string output = dir.write("output", "");
    const int descriptor = open(output.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    program.emplace(Launch{Words{"serve"} + flags, environment, "", std::nullopt, descriptor});
    close(descriptor);
    wait_until([&] { return read_file(output).find('\n') != std::string::npos; });
    const std::string text = read_file(output);
    EXPECT_THAT(text.substr(0, text.find('\n')),
                testing::MatchesRegex(R"(http://127\.0\.0\.1:[0-9]+/\?token=[0-9a-f]{32})"));
    return PageTab(text.substr(0, text.find('\n')));
  }
  int interrupt() {
    kill(program.value().id(), SIGINT);
    return program.value().wait().exit;
  }

  std::optional<Process> program;
};

TEST_F(ServeCommand, TheFixedRouteGivesTheLineOfTheCommandLine) {
  PageTab tab = start(api());
  for (const auto& [source, target] : Links{{"a", "c"}, {"a", "c"}, {"a", "0"}, {"a", "nobody"}}) {
    const nlohmann::json ends{{"source", source}, {"target", target}};
    EXPECT_EQ(tab.call("POST /api/path", ends.dump()).body,
              run(Words{"path", source, target, "--format", "jsonl"} + api("other.sqlite")).out);
  }
  EXPECT_EQ(interrupt(), 130);
}

TEST_F(ServeCommand, CtrlCEndsAWaitForQuotaAndOpenConnectionsAndWritesTheSummary) {
  PageTab tab = start(api() + Words{"--rate", "3/1h", "--summary", dir.path("summary.json")});
  const RawConnection silent(tab.port);
  const RawConnection halfway(tab.port);
  halfway.send("GET / HTTP/1.1\r\n");
  RawConnection kept_alive(tab.port);
  kept_alive.send(PageTab::request("GET /", tab.host()));
  EXPECT_EQ(kept_alive.receive().status, 200);
  const RawConnection script(tab.port);
  script.send(
      PageTab::request("POST /api/path", tab.credentials(), R"({"source":"0","target":"30"})"));
  wait_until([&] { return server->stats().requests == 3; });
  EXPECT_EQ(interrupt(), 130);
  EXPECT_EQ(read_json("summary.json")["requests"], 3);
}

TEST_F(ServeCommand, CtrlCEndsGraphviz) {
  const std::string started = dir.path("started");
  const std::string dot = dir.write("dot", "#!/bin/sh\n: >" + started + "\nexec /bin/sleep 600\n");
  std::filesystem::permissions(dot, std::filesystem::perms::owner_all);
  const std::string graph = write_graph(*graph_of(grid_links(6, 6)));
  PageTab tab = start({"--graph", graph}, {"PATH=" + dir.path()});
  const auto state = tab.ask({{"kind", "path"}, {"source", "0"}, {"target", "35"}, {"all", true}});
  const RawConnection download(tab.port);
  download.send(PageTab::request("GET " + PageTab::route(state) + "/download/report.html",
                                 tab.credentials()));
  wait_until([&] { return std::filesystem::exists(started); });
  EXPECT_EQ(interrupt(), 130);
  EXPECT_THAT(read_file(dir.path("output")), testing::Not(HasSubstr("Graphviz")));
  EXPECT_THAT(tab.received, testing::Not(HasSubstr(dir.path())));
}

TEST_F(ServeCommand, TheCommandOnThePageHasNoFolders) {
  std::filesystem::create_directory(dir.path("private"));
  const std::string graph = dir.write("private/edges.txt", "a b\n");
  PageTab tab = start({"--graph", std::filesystem::relative(graph).string(),
                       "--summary=" + dir.path("private/summary.json")});
  tab.download(tab.ask({{"kind", "path"}, {"source", "a"}, {"target", "b"}}), "report.html");
  EXPECT_THAT(tab.received, HasSubstr("serve --graph edges.txt --summary=summary.json"));
  EXPECT_THAT(tab.received, testing::Not(HasSubstr("private/")));
  interrupt();
}

TEST_F(ServeCommand, APortInUseIsAClearErrorAndIsFreeAgainAtOnce) {
  PageTab tab = start(api());
  const Words port{"--port", std::to_string(tab.port)};
  const Ended second = run(Words{"serve"} + port + api("other.sqlite"));
  EXPECT_EQ(second.exit, 2);
  EXPECT_EQ(second.out, "");
  EXPECT_THAT(second.err, testing::AllOf(HasSubstr("in use"), HasSubstr("another --port")));
  EXPECT_FALSE(std::filesystem::exists(dir.path("other.sqlite")));

  RawConnection kept_alive(tab.port);
  kept_alive.send(PageTab::request("GET /", tab.host()));
  kept_alive.receive();
  interrupt();
  EXPECT_EQ(start(api() + port).port, tab.port);
}

}  // namespace
}  // namespace wormpath::test
