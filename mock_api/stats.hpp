// The counters and the log of a mock server, which tests assert on. Requests for /stats and /truth/
// appear in neither.
#pragma once

#include <cstddef>
#include <map>

#include "mock_api/message.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

struct Stats {
  /// All requests, including those that got a fault or were over a rate limit.
  std::size_t requests = 0;
  std::size_t rate_limited = 0;  ///< Refusals for a rate limit, whatever their status.
  std::size_t faults = 0;        ///< Injected faults, overloads, and every 5xx.
  std::size_t not_modified = 0;
  /// Successful replies for a path and query that were already served successfully.
  std::size_t repeats = 0;
  std::size_t connections = 0;
  std::size_t max_in_flight = 0;
  std::map<int, std::size_t> by_status;  ///< Resets and stalls are counted under 0.
};

/// A request and the status of its reply.
struct LogEntry : Request {
  TimePoint time;  ///< The time of arrival, by Options::clock.
  int status = 0;  ///< It is 0 for a reset, a stall or a request not yet answered.
};

}  // namespace wormpath::mock
