// Rate limits and periods of time: their types, and how they are read from and written as text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "http/clock.hpp"

namespace wormpath {

/// A limit on a sliding window: no span of length `period` may hold more than `requests` requests.
struct Rate {
  std::uint64_t requests = 0;
  Duration period{0};
  /// Whether only requests for a list's second and later pages count.
  bool later_pages_only = false;
  /// If set, `requests` is a number of points, and only requests that are charged to this bucket
  /// count. A bucket is one of several separate quotas of an API.
  std::optional<std::string> bucket{};

  bool operator==(const Rate&) const = default;
};

/// Whether a request asks for a list's second or later page, which some APIs limit separately. Any
/// request that is not for a page of a list counts as `first`.
enum class PagePosition { first, later };

/// Whether a request repeats one that failed or hit a rate limit.
enum class AttemptKind { first, retry };

/// The quota that one request counts against, and how many points it costs.
struct Charge {
  std::string bucket;  ///< Empty for the API's main quota.
  std::uint32_t points = 1;
  /// Whether the request is for a later page, on an API that has a further quota for those.
  bool uses_paging_quota = false;
  /// Whether the request is a search for names. Its refusal makes only other searches wait.
  bool is_search = false;

  /// The bucket of searches that have a quota of their own, and the name of the waits and limits
  /// that a server announces to searches.
  static constexpr const char* search_quota = "name searches";
};

/// Reads a period such as "500ms", "1.5s", "5m", "2h", "7d", "1w" or "0". Returns nothing if the
/// text is not one.
std::optional<Duration> read_period(std::string_view text);
/// Reads a period such as "5m", and throws Error if the text is not one.
Duration parse_period(std::string_view text);
/// Reads a rate such as "300/5m" or "10/s", and throws Error if the text is not one.
Rate parse_rate(std::string_view text);

/// Returns the least time in which `rates` allow that many requests, starting with a full quota.
double seconds_under(const std::vector<Rate>& rates, double requests);

/// Writes the period in the largest unit that divides it, in a form that `parse_period` reads.
std::string format_period(Duration period);
std::string format_rate(const Rate& rate);

Duration longest_period(const std::vector<Rate>& rates);

}  // namespace wormpath
