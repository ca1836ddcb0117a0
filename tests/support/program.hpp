// The real programs, as child processes.
#pragma once

#include <gmock/gmock.h>
#include <sys/types.h>

#include <nlohmann/json.hpp>

#include "mock_api/server.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {

using Words = std::vector<std::string>;

inline Words operator+(Words left, const Words& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

struct Ended {
  int exit = 0;  ///< 128 plus the signal, if one ended it.
  std::string out;
  std::string err;

  std::vector<nlohmann::json> lines() const;
};

struct Launch {
  Words arguments;
  Words environment;  ///< Nothing is inherited but the sanitizers' options.
  std::string input;
  std::optional<std::size_t> file_size_limit;
  std::optional<int> output;  ///< A descriptor for both streams, in place of files.
};

class Process {
 public:
  explicit Process(const Launch& launch, const std::string& program = WORMPATH_PROGRAM);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  pid_t id() const { return id_; }
  Ended wait();

 private:
  TempDir streams_;
  pid_t id_ = 0;
};

inline Ended run(const Words& arguments) {
  return Process({arguments}).wait();
}

class ProgramTest : public testing::Test {
 protected:
  void serve(GraphPtr graph, const mock::Options& options = {});
  /// The flags that name the mock and a store.
  Words api(const std::string& store = "store.sqlite") const;
  std::string write_pairs(const std::vector<Inquiry>& pairs) const;
  std::string write_graph(const Graph& graph) const;
  nlohmann::json read_json(const std::string& name) const {
    return nlohmann::json::parse(read_file(dir.path(name)));
  }

  TempDir dir;
  std::string dialect;
  std::unique_ptr<mock::Server> server;
};

/// One field of each JSON line.
std::vector<nlohmann::json> column(const Ended& ended, const std::string& field);

}  // namespace wormpath::test
