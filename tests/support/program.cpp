#include "support/program.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "text/strings.hpp"

namespace wormpath::test {
namespace {

std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

std::vector<nlohmann::json> Ended::lines() const {
  std::vector<nlohmann::json> parsed;
  for (const std::string_view line : split(out, '\n')) {
    if (!line.empty()) parsed.push_back(nlohmann::json::parse(line));
  }
  return parsed;
}

Process::Process(const Launch& launch, const std::string& program) {
  Words arguments = Words{program} + launch.arguments;
  Words environment = launch.environment + Words{"HOME=" + streams_.path("home")};
  for (const std::string name : {"ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"}) {
    if (const char* value = std::getenv(name.c_str())) environment.push_back(name + "=" + value);
  }
  const std::vector<char*> argv = pointers_to(arguments);
  const std::vector<char*> envp = pointers_to(environment);
  const Words files{streams_.write("in", launch.input), streams_.write("out", ""),
                    streams_.write("err", "")};
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ > 0) return;
  for (int stream = 0; stream < 3; ++stream) dup2(open(files[stream].c_str(), O_RDWR), stream);
  for (int stream = 1; launch.output && stream < 3; ++stream) dup2(*launch.output, stream);
  if (launch.file_size_limit) {
    const rlimit limit{*launch.file_size_limit, *launch.file_size_limit};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  execve(argv[0], argv.data(), envp.data());
  _exit(127);
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

Ended Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(streams_.path("out")), read_file(streams_.path("err"))};
}

void ProgramTest::serve(GraphPtr graph, const mock::Options& options) {
  dialect = options.dialect;
  server = std::make_unique<mock::Server>(std::move(graph), options);
}

Words ProgramTest::api(const std::string& store) const {
  return {"--api", dialect, "--base-url", server->url(), "--store", dir.path(store)};
}

std::string ProgramTest::write_pairs(const std::vector<Inquiry>& pairs) const {
  std::string text;
  for (const Inquiry& pair : pairs) text += pair.source + "\t" + pair.target + "\n";
  return dir.write("pairs.txt", text);
}

// Loops come first, so that the file's nodes are numbered, and its lists ordered, as the graph's.
std::string ProgramTest::write_graph(const Graph& graph) const {
  std::string loops;
  std::string links;
  for (Node node = 0; node < graph.node_count(); ++node) {
    const std::string id(graph.ids.text(node));
    loops.append(id).append("\t").append(id).append("\n");
    for (const Node next : graph.out[node])
      links.append(id).append("\t").append(graph.ids.text(next)).append("\n");
  }
  return dir.write("graph.txt", loops + links);
}

std::vector<nlohmann::json> column(const Ended& ended, const std::string& field) {
  std::vector<nlohmann::json> values;
  for (const nlohmann::json& line : ended.lines()) values.push_back(line.at(field));
  return values;
}

}  // namespace wormpath::test
