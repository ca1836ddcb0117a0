#include "report/graphviz.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

#include "text/strings.hpp"

namespace wormpath {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using TemporaryFile = std::unique_ptr<std::FILE, CloseFile>;

class Redirections {
 public:
  Redirections(std::FILE* input, std::FILE* output) {
    posix_spawn_file_actions_init(&actions_);
    posix_spawn_file_actions_adddup2(&actions_, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions_, fileno(output), STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions_, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  }
  ~Redirections() { posix_spawn_file_actions_destroy(&actions_); }
  Redirections(const Redirections&) = delete;
  Redirections& operator=(const Redirections&) = delete;

  const posix_spawn_file_actions_t* get() const { return &actions_; }

 private:
  posix_spawn_file_actions_t actions_{};
};

bool run_dot(std::FILE* input, std::FILE* output) {
  using namespace std::chrono_literals;
  std::string program = "dot";
  std::string format = "-Tplain";
  const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
  // It needs nothing of our environment, which may hold a token.
  const std::array<char*, 1> environment{nullptr};
  pid_t child = 0;
  if (posix_spawnp(&child, program.c_str(), Redirections(input, output).get(), nullptr,
                   arguments.data(), environment.data()) != 0)
    return false;
  const auto deadline = std::chrono::steady_clock::now() + 1min;
  int status = -1;
  while (waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) kill(child, SIGKILL);
    std::this_thread::sleep_for(5ms);
  }
  return status == 0;
}

}  // namespace

std::optional<std::vector<Point>> run_graphviz(const std::string& graph, std::size_t nodes) {
  const TemporaryFile input(std::tmpfile());
  const TemporaryFile output(std::tmpfile());
  if (!input || !output || std::fputs(graph.c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0 || !run_dot(input.get(), output.get()) ||
      std::fseek(output.get(), 0, SEEK_SET) != 0)
    return std::nullopt;
  constexpr double points_an_inch = 72;
  std::vector<Point> centers(nodes);
  std::size_t placed = 0;
  for (std::array<char, 256> line{};
       std::fgets(line.data(), line.size(), output.get()) != nullptr;) {
    const std::vector<std::string_view> words = split(line.data(), ' ');
    if (words.size() < 5 || words[0] != "node") continue;
    const auto node = parse_number<std::size_t>(words[1]);
    const auto x = parse_number<double>(words[2]);
    const auto y = parse_number<double>(words[3]);
    if (!node || *node >= nodes || !x || !y) return std::nullopt;
    centers[*node] = {*x * points_an_inch, -*y * points_an_inch};
    ++placed;
  }
  return placed == nodes ? std::optional(centers) : std::nullopt;
}

}  // namespace wormpath
