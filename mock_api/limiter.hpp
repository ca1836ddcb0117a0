// Enforces rate limits for Service, and writes the headers that announce them.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "mock_api/message.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

enum class Window : std::uint8_t {
  sliding,  ///< No interval as long as the period holds more requests than the limit.
  fixed,    ///< A window opens with the first request after the previous window has closed.
  aligned,  ///< A window opens at each multiple of the period since the epoch.
};

enum class LimitScope : std::uint8_t { all_requests, later_pages };
enum class RequestKind : std::uint8_t { ordinary, later_page };

/// The state of one limit.
struct Quota {
  Rate rate;
  std::size_t remaining = 0;
  TimePoint reset;  ///< The time at which `remaining` next grows.
};

/// Returns the quota with the fewest requests left, and among equals the last to reset. `quotas`
/// must not be empty.
const Quota& tightest(const std::vector<Quota>& quotas);

/// Returns the time from `now` to `time` in seconds, rounded up.
std::int64_t seconds_until(TimePoint time, TimePoint now);

/// Returns the rate-limit headers of a standard style. Returns no headers for the styles `dialect`
/// and `none`. `quotas` must not be empty.
Fields limit_headers(LimitHeaders style, const std::vector<Quota>& quotas, TimePoint now);

/// Counts requests against a set of limits. It is not thread-safe.
class Limiter {
 public:
  struct Verdict {
    bool admitted = true;
    std::vector<Quota> quotas;  ///< The state of each applicable limit after this request.
  };

  void add(Rate rate, Window window, LimitScope scope = LimitScope::all_requests);

  /// Decides whether a request is within every limit, and counts it if it is.
  Verdict admit(TimePoint now, RequestKind kind);
  /// Returns to the quota the request that was admitted at `arrival`.
  void refund(TimePoint arrival);

 private:
  struct Limit {
    Rate rate;
    Window window;
    LimitScope scope;
    std::deque<TimePoint> arrivals;
    TimePoint closes;  // A sliding window does not use it.

    bool applies_to(RequestKind kind) const {
      return scope == LimitScope::all_requests || kind == RequestKind::later_page;
    }
    /// Forgets the arrivals that no longer count at `now`.
    void advance(TimePoint now);
  };
  std::vector<Limit> limits_;
};

}  // namespace wormpath::mock
