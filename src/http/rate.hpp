#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "http/clock.hpp"

namespace wormpath {

/// No window of length `period` ever holds more than `requests` requests.
struct Rate {
  std::uint64_t requests = 0;
  Duration period{0};
  bool later_pages_only = false;  ///< Counts only requests for a list's second and later pages.
  /// If set, `requests` is a number of points, and only what is charged to this bucket counts.
  std::optional<std::string> bucket{};

  bool operator==(const Rate&) const = default;
};

/// Whether a request asks for a list's second or later page, which some APIs limit separately. Any
/// request that is not for a page of a list counts as `first`.
enum class PagePosition { first, later };

/// Whether a request repeats one that failed or was refused.
enum class AttemptKind { first, retry };

/// What one request takes of the quota.
struct Charge {
  std::string bucket;  ///< Empty for the main one.
  std::uint32_t points = 1;
};

/// Reads "500ms", "1.5s", "5m", "2h", "7d", "1w" or "0".
std::optional<Duration> read_period(std::string_view text);
/// The same, but throws Error.
Duration parse_period(std::string_view text);
/// Reads "300/5m" or "10/s". Throws Error.
Rate parse_rate(std::string_view text);

/// The least time that so many requests take under the rates, starting with a full quota.
double seconds_under(const std::vector<Rate>& rates, double requests);

/// In the largest unit that divides it, as `parse_period` reads it.
std::string format_period(Duration period);
std::string format_rate(const Rate& rate);

Duration longest_period(const std::vector<Rate>& rates);

}  // namespace wormpath
