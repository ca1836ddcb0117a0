// Everything that can be set on a mock server. A "dialect" imitates one service, and docs/mock.md
// lists them.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "mock_api/message.hpp"

namespace wormpath::mock {

using TimePoint = std::chrono::system_clock::time_point;

struct Rate {
  std::size_t requests = 0;
  std::chrono::milliseconds period{0};
};

/// Reads "300/5m"; the units are ms, s, m, h and d. Throws Error.
Rate parse_rate(std::string_view text);

enum class LimitHeaders : std::uint8_t { dialect, none, x_ratelimit, ietf_06, ietf_07, ietf_08 };

enum class ListOrder : std::uint8_t {
  by_node,  ///< Every list is sorted by node number.
  /// Each list starts at a position of its own and wraps around, so that the first pages of
  /// different lists do not all hold the same low-numbered nodes.
  rotated,
};

enum class Fault : std::uint8_t { reset, stall, server_error, cut_off, non_json };

/// An odd behaviour of a real service that the mock can imitate. A quirk has no effect on a dialect
/// that cannot express it.
enum class Quirk : std::uint8_t {
  empty_pages,      ///< An empty page with a cursor comes before every page of entries.
  short_pages,      ///< Pages hold half of what was asked for.
  stuck_cursor,     ///< Every page after the first returns the cursor that it was sent.
  trailing_cursor,  ///< The last entries come with a cursor to an empty page.
  null_list,        ///< The last entries lead to a page whose list is null.
  absent_list,      ///< The last entries lead to a page that has no list.
  silent_expiry,    ///< An expired cursor looks like the end of the list.
  overload,         ///< Every Options::quirk_every-th request gets an error with status 200.
  secondary_limit,  ///< github: every quirk_every-th request gets a rate limit as a plain 403.
  paging_limit,     ///< mastodon: later pages also count against each rate over three periods.
  lists_only,       ///< There are no link tests, and bluesky also lacks getProfiles.
  rest_only,        ///< github: there is no GraphQL.
  slow_batches,     ///< github: a query over Options::batch_cap ends in a 502, not in partial data.
};

struct Options {
  /// One of mock, bluesky, mastodon, github, gitea, mediawiki or steam.
  std::string dialect = "mock";
  int port = 0;               ///< 0 picks a free port.
  std::string token;          ///< If set, every request must carry it.
  std::size_t page_cap = 0;   ///< Larger page sizes are silently reduced. 0 means no cap.
  std::size_t batch_cap = 0;  ///< github: the most users in one GraphQL query. 0 means no cap.
  std::optional<bool> etag;   ///< If unset, only github sends ETags.
  bool gzip = false;
  ListOrder list_order = ListOrder::by_node;
  std::chrono::milliseconds latency{0};  ///< It passes in real time, not by `clock`.

  /// The limits use sliding windows, or fixed ones if headers announce them. Requests over a limit
  /// use no quota.
  std::vector<Rate> rates;
  LimitHeaders limit_headers = LimitHeaders::dialect;
  bool retry_after = true;  ///< False leaves the header out even where the service sends it.

  double fault_rate = 0;
  std::vector<Fault> faults{Fault::reset, Fault::stall, Fault::server_error, Fault::cut_off,
                            Fault::non_json};
  /// How long Fault::stall sends nothing. It passes in real time, and ends early if the client
  /// hangs up.
  std::chrono::milliseconds stall{2000};
  std::uint64_t random_seed = 1;  ///< It decides which requests get which fault.

  std::set<Quirk> quirks;
  std::size_t quirk_every = 5;
  std::chrono::seconds overload_wait{5};  ///< The Retry-After of an overload.

  // The following members name nodes by their ids in the graph.
  std::vector<std::string> hidden;   ///< Their lists are withheld, but others still list them.
  std::vector<std::string> gone;     ///< They are unknown, and listed only as mediawiki red links.
  std::vector<std::string> failing;  ///< Their lists always answer with status 500.
  /// Their lists end after a quarter of the entries that their profiles report.
  std::vector<std::string> short_lists;
  /// mastodon: they are on another server, and their lists end after half of the entries that their
  /// profiles report.
  std::vector<std::string> remote;
  /// Bystanders are accounts that are not active people. They are organizations on github and
  /// gitea, and suspended accounts on mastodon.
  std::vector<std::string> bystanders;
  /// These are counted but appear in no list, like private users on gitea and the accounts that the
  /// token's owner mutes on mastodon.
  std::vector<std::string> unlisted;
  std::vector<std::string> discreet;  ///< bluesky: they are labelled !no-unauthenticated.
  /// mediawiki: each of these pages redirects to the first node that it links to.
  std::vector<std::string> redirects;
  /// Each node gets this many synthetic followers, which are listed after its real ones.
  std::map<std::string, std::uint64_t> celebrities;

  bool keep_log = false;
  /// Gives the time to the limiter, the log and the Date header. The server's threads call it.
  std::function<TimePoint()> clock = [] { return std::chrono::system_clock::now(); };
  /// Receives every counted request, even one over the limit, and may answer it in place of the
  /// dialect. It runs on several of the server's threads at once, with no lock held, so it may call
  /// the Server.
  std::function<std::optional<Reply>(const Request&)> intercept;
};

}  // namespace wormpath::mock
