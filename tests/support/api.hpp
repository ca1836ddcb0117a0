// The library against the mock, over real HTTP and a real store, on a simulated clock.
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
  /// Answers every request with `script`.
  void serve_script(const std::string& toml,
                    std::function<mock::Reply(const mock::Request&)> script);
  /// Ends the previous run, and starts another on the same store.
  HttpOracle& reopen();

  Fetched fetch(const std::string& name, Direction direction = Direction::out);
  /// Routes in a new run. Fills `path` with names.
  Answer route(const Inquiry& pair, const RouteOptions& routing = {.method = Method::exact});
  /// Likewise for a batch, first growing a core if `core` has a size.
  std::vector<Answer> route_all(const std::vector<Inquiry>& pairs, const RouteOptions& routing,
                                const CoreOptions& core = {});
  std::uint64_t served() const { return server->stats().requests; }
  std::string store_bytes();
  /// The number that a query on the store gives.
  std::int64_t from_store(const std::string& sql) const;
  std::uint64_t stored(StoredState state) {
    return oracle->status().lists.by_state[static_cast<std::size_t>(state)];
  }
  /// Lets a week pass, and sets --max-age to a day.
  void age_by_a_week();
  /// In a run of its own. Returns the number of lists changed.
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

/// A configuration for `serve_script`: GET /n/ID gives {"items": [...]}. `rest` adds tables.
std::string custom_api(const std::string& rest = "");

}  // namespace wormpath::test
