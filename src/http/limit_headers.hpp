#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/message.hpp"

namespace wormpath {

/// A day's quota needs a day. A longer wait is a server's mistake, and counts as no hint at all.
inline constexpr Duration longest_wait = std::chrono::hours(25);

/// "At most `remaining` more requests in the next `reset_in`."
struct AnnouncedLimit {
  std::string bucket;  ///< Tells a server's limits apart.
  std::uint64_t remaining = 0;
  Duration reset_in{0};

  bool operator==(const AnnouncedLimit&) const = default;
};

struct LimitHints {
  std::optional<Duration> retry_after;
  std::vector<AnnouncedLimit> limits;

  bool exhausted() const;
  /// Whether they name a time to come back that is still ahead.
  bool specify_a_wait() const;
};

/// Reads Retry-After, the X-RateLimit family and the IETF drafts' three forms. A wait may be
/// seconds, a period with its unit, a date or a Unix time in any unit. Points in time are judged
/// against the reply's Date, and against `now` only if it has none. Malformed fields, absurd waits
/// and the limits on a cached reply are ignored.
LimitHints read_limit_headers(const Headers& headers, WallTime now);

}  // namespace wormpath
