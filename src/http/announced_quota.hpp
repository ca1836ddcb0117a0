#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "http/ledger.hpp"
#include "http/limit_headers.hpp"

namespace wormpath {

/// Remembers the rate limits that a server has announced, so that forecasts can turn requests into
/// time. RateLimiter keeps one. It never delays a request.
class AnnouncedQuota {
 public:
  /// Takes in the limits of a reply that arrived at `now`.
  void note(const LimitHints& hints, Instant now);
  /// Returns the least time from `now` in which the limits allow that many further requests.
  double seconds_for(double requests, Instant now) const;

 private:
  struct Limit {
    Rate rate;  ///< The largest size and the longest window that any reply has shown.
    std::uint64_t remaining = 0;
    Instant reset{0};
  };

  std::map<std::string, Limit> limits_;  ///< The key is AnnouncedLimit::bucket.
};

}  // namespace wormpath
