// A fixture that tests the library against the mock API, over real HTTP and with a real store, but
// on a simulated clock.
#pragma once

#include <gmock/gmock.h>

#include "mock_api/server.hpp"
#include "oracle/api/http_oracle.hpp"
#include "support/fake_clock.hpp"
#include "support/files.hpp"
#include "support/graphs.hpp"

namespace wormpath::test {

/// A list as the oracle delivered it.
struct Fetched {
  Stop stop = Stop::none;
  std::optional<ListState> state;
  std::vector<std::string> ids;
};

class ApiTest : public testing::Test {
 protected:
  /// Starts the mock, and points `options` at it with the preset of its dialect.
  void serve(GraphPtr graph, mock::Options mock_options = {});
  /// Starts a mock that answers every request with `script`, and describes its API with `toml`.
  void serve_script(const std::string& toml,
                    std::function<mock::Reply(const mock::Request&)> script);
  /// Ends the previous run, and starts another on the same store.
  HttpOracle& reopen();

  /// Resolves the name and fetches its list, in the current run or else in a new one.
  Fetched fetch(const std::string& name, Direction direction = Direction::out);
  /// Routes one pair in a new run, and sets `path` to the names of the answer's nodes.
  Answer route(const Inquiry& pair, const RouteOptions& routing = {.method = Method::exact});
  /// Routes a batch in a new run, after growing a core if `core` has a size. Finishes the run, and
  /// sets `batch_stop`.
  std::vector<Answer> route_all(const std::vector<Inquiry>& pairs, const RouteOptions& routing,
                                const CoreOptions& core = {});
  /// Returns the number of requests that the mock has received.
  std::uint64_t served() const { return server->stats().requests; }
  /// Ends the run, and returns the contents of the store's file and of its write-ahead log.
  std::string store_bytes();
  /// Runs an SQL query on the store, and returns the number that it gives.
  std::int64_t from_store(const std::string& sql) const;
  /// Returns the number of stored lists that are in this state.
  std::uint64_t stored(StoredState state) {
    return oracle->status().lists.by_state[static_cast<std::size_t>(state)];
  }
  /// Lets a week pass, and sets `max_age` to a day, so that all stored facts are stale.
  void age_by_a_week();
  /// Forgets the node in a new, offline run. Returns the number of lists that named it.
  std::uint64_t forget(const std::string& name);

  TempDir dir;
  FakeClock clock;
  ApiOptions options{
      .store = dir.path("store.sqlite"), .token = "", .contact = "tests@example.org"};
  NetworkOptions network_options;
  std::unique_ptr<mock::Server> server;
  std::unique_ptr<HttpOracle> oracle;
  std::vector<std::string> path;
  std::vector<std::string> notices;
  Stop batch_stop = Stop::none;
};

/// Returns a configuration for `serve_script` in which GET /n/ID gives {"items": [...]}. `rest` is
/// appended to it.
std::string custom_api(const std::string& rest = "");

}  // namespace wormpath::test
