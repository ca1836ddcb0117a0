// Reads what a response's headers say about the server's rate limits.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/message.hpp"
#include "http/rate.hpp"

namespace wormpath {

/// The longest wait that is believed, which allows for a daily quota. A longer one is taken for a
/// server's mistake, and ignored.
inline constexpr Duration longest_wait = std::chrono::hours(25);

/// The server allows at most `remaining` more requests in the next `reset_in`.
struct AnnouncedLimit {
  std::string bucket;  ///< The server's name for this limit, if it has several.
  std::uint64_t remaining = 0;
  Duration reset_in{0};

  bool operator==(const AnnouncedLimit&) const = default;
};

/// All that one response says about rate limits.
struct LimitHints {
  std::optional<Duration> retry_after;
  std::vector<AnnouncedLimit> limits;
  /// What each of `limits` allows in a whole window, in the same order. Where the server does not
  /// state a limit's size or its window, what is left of it stands in. Only forecasts use these.
  std::vector<Rate> rates{};

  /// Whether any limit has no requests remaining.
  bool exhausted() const;
  /// Whether they give a time in the future before which no request should be sent.
  bool specify_a_wait() const;
};

/// Reads Retry-After, the X-RateLimit family and the IETF drafts' three forms. A wait may be
/// seconds, a period with its unit, a date or a Unix time in any unit. Points in time are judged
/// against the reply's Date, and against `now` only if it has none. Malformed fields, absurd waits
/// and the limits on a cached reply are ignored.
LimitHints read_limit_headers(const Headers& headers, WallTime now);

}  // namespace wormpath
