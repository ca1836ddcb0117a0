// The server's side of a rate limit, and the headers that announce it.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "mock_api/message.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

enum class Window : std::uint8_t {
  sliding,  ///< No stretch of that length holds more than the limit.
  fixed,    ///< Opens with the first request after the last one closed.
  aligned,  ///< Opens at each multiple of the period since the epoch.
};

enum class LimitScope : std::uint8_t { all_requests, later_pages };
enum class RequestKind : std::uint8_t { ordinary, later_page };

/// The state of one limit.
struct Quota {
  Rate rate;
  std::size_t remaining = 0;
  TimePoint reset;  ///< When `remaining` next grows.
};

/// The quota with least left; among equals, the last to reset. `quotas` must not be empty.
const Quota& tightest(const std::vector<Quota>& quotas);

/// Whole seconds, rounded up.
std::int64_t seconds_until(TimePoint time, TimePoint now);

/// The headers of any style but `dialect`. `quotas` must not be empty.
Fields limit_headers(LimitHeaders style, const std::vector<Quota>& quotas, TimePoint now);

/// Not thread-safe.
class Limiter {
 public:
  struct Verdict {
    bool admitted = true;
    std::vector<Quota> quotas;  ///< Of the limits that apply, after this request.
  };

  void add(Rate rate, Window window, LimitScope scope = LimitScope::all_requests);

  /// Decides whether a request is within every limit, and counts it if it is.
  Verdict admit(TimePoint now, RequestKind kind);
  /// Gives back what a request admitted at `arrival` used.
  void refund(TimePoint arrival);

 private:
  struct Limit {
    Rate rate;
    Window window;
    LimitScope scope;
    std::deque<TimePoint> arrivals;
    TimePoint closes;  // Unless sliding.

    bool applies_to(RequestKind kind) const {
      return scope == LimitScope::all_requests || kind == RequestKind::later_page;
    }
    /// Forgets the arrivals that no longer count at `now`.
    void advance(TimePoint now);
  };
  std::vector<Limit> limits_;
};

}  // namespace wormpath::mock
