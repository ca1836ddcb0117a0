#include "report/graphviz.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <optional>
#include <thread>

#include "text/strings.hpp"

namespace wormpath {
namespace {

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using TemporaryFile = std::unique_ptr<std::FILE, CloseFile>;

std::optional<std::string> find_dot() {
  const char* folders = std::getenv("PATH");
  for (const std::string_view folder : split(folders != nullptr ? folders : "/bin:/usr/bin", ':')) {
    const std::filesystem::path program = std::filesystem::path(folder) / "dot";
    std::error_code ignored;
    if (is_regular_file(program, ignored) && access(program.c_str(), X_OK) == 0)
      return program.string();
  }
  return std::nullopt;
}

/// Starts the program in a process group of its own, and returns its id, or -1. The kernel kills it
/// if this process dies, as Python does at once on SIGTERM; posix_spawn cannot ask for that.
pid_t start_dot(std::string program, int input, int output) {
  std::string format = "-Tplain";
  const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
  // It needs nothing of our environment, which may hold a token.
  const std::array<char*, 1> environment{nullptr};
  const pid_t parent = getpid();
  // NOLINTBEGIN(*vfork,*Vfork): the child makes only system calls, and fork would copy a large
  // graph.
  const pid_t child = vfork();
  if (child == 0) {
    if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
        dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO) >= 0)
      execve(arguments[0], arguments.data(), environment.data());
    _exit(EXIT_FAILURE);
  }
  // NOLINTEND(*vfork,*Vfork)
  return child;
}

/// A running `dot`. Destroying it kills the program and all that it has started, and reaps it.
class DotProcess {
 public:
  explicit DotProcess(pid_t id) : id_(id) {}
  ~DotProcess() {
    if (id_ < 0) return;
    kill(-id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) continue;
  }
  DotProcess(const DotProcess&) = delete;
  DotProcess& operator=(const DotProcess&) = delete;

  GraphvizOutcome wait(const std::function<bool()>& interrupted) {
    using namespace std::chrono_literals;
    const auto deadline = std::chrono::steady_clock::now() + 1min;
    while (id_ > 0 && std::chrono::steady_clock::now() < deadline) {
      if (interrupted && interrupted()) return GraphvizOutcome::interrupted;
      // An application that ignores SIGCHLD gets no status, and then only the output is judged.
      if (int status = 0; waitpid(id_, &status, WNOHANG) != 0) {
        id_ = -1;
        return status == 0 ? GraphvizOutcome::done : GraphvizOutcome::failed;
      }
      std::this_thread::sleep_for(5ms);
    }
    return GraphvizOutcome::failed;
  }

 private:
  pid_t id_;
};

std::optional<std::vector<Point>> read_centers(std::FILE* output, std::size_t nodes) {
  if (std::fseek(output, 0, SEEK_SET) != 0) return std::nullopt;
  constexpr double points_an_inch = 72;
  std::vector<Point> centers(nodes);
  std::size_t placed = 0;
  for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), output) != nullptr;) {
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

}  // namespace

GraphvizResult run_graphviz(const std::string& graph, std::size_t nodes,
                            const std::function<bool()>& interrupted) {
  const std::optional<std::string> program = find_dot();
  if (!program) return {GraphvizOutcome::missing};
  const TemporaryFile input(std::tmpfile());
  const TemporaryFile output(std::tmpfile());
  if (!input || !output || std::fputs(graph.c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0)
    return {GraphvizOutcome::failed};
  const GraphvizOutcome outcome =
      DotProcess(start_dot(*program, fileno(input.get()), fileno(output.get()))).wait(interrupted);
  if (outcome != GraphvizOutcome::done) return {outcome};
  const auto centers = read_centers(output.get(), nodes);
  return centers ? GraphvizResult{outcome, *centers} : GraphvizResult{GraphvizOutcome::failed};
}

}  // namespace wormpath
