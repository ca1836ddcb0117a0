// Everything that can be set on a mock server. docs/mock.md describes each dialect's behaviour.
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

/// A quirk has no effect on a dialect that cannot express it.
enum class Quirk : std::uint8_t {
  empty_pages,      ///< An empty page with a cursor comes before every page of entries.
  short_pages,      ///< Pages hold half of what was asked for.
  stuck_cursor,     ///< Every page after the first returns the cursor that it was sent.
  trailing_cursor,  ///< The last entries come with a cursor to an empty page.
  null_list,        ///< As trailing_cursor, and that page's list is null.
  absent_list,      ///< As trailing_cursor, and that page has no list.
  silent_expiry,    ///< An expired cursor looks like the end of the list.
  overload,         ///< Every Options::quirk_every-th request gets an error with status 200.
  secondary_limit,  ///< github: likewise a 403 that only its body shows to be a rate limit.
  paging_limit,     ///< mastodon: later pages also count against each rate over thrice the period.
  lists_only,       ///< No test of links; bluesky also lacks getProfiles.
  rest_only,        ///< github: no GraphQL.
  slow_batches,     ///< github: a query over Options::batch_cap ends in a 502, not in partial data.
};

struct Options {
  /// mock, bluesky, mastodon, github, gitea, mediawiki or steam.
  std::string dialect = "mock";
  int port = 0;               ///< 0 picks a free one.
  std::string token;          ///< If set, every request must carry it.
  std::size_t page_cap = 0;   ///< Larger page sizes are silently clamped; 0 leaves the dialect's.
  std::size_t batch_cap = 0;  ///< github: a query for more users is too heavy; 0 for no limit.
  std::optional<bool> etag;   ///< Unset: on for github only.
  bool gzip = false;
  ListOrder list_order = ListOrder::by_node;
  std::chrono::milliseconds latency{0};  ///< Real time, whatever `clock` says.

  /// Sliding windows, or fixed ones if limits are announced. Refused requests use no quota.
  std::vector<Rate> rates;
  LimitHeaders limit_headers = LimitHeaders::dialect;
  bool retry_after = true;  ///< False leaves the header out even where the service sends it.

  double fault_rate = 0;
  std::vector<Fault> faults{Fault::reset, Fault::stall, Fault::server_error, Fault::cut_off,
                            Fault::non_json};
  std::chrono::milliseconds stall{2000};  ///< Real time; ends early if the client hangs up.
  std::uint64_t random_seed = 1;          ///< With a request's number, decides its fault.

  std::set<Quirk> quirks;
  std::size_t quirk_every = 5;
  std::chrono::seconds overload_wait{5};  ///< The Retry-After of an overload.

  // Nodes, by their ids in the graph.
  std::vector<std::string> hidden;       ///< Lists withheld; still in the lists of others.
  std::vector<std::string> gone;         ///< Unknown, and in no list (mediawiki: red links).
  std::vector<std::string> failing;      ///< Lists always answer 500.
  std::vector<std::string> short_lists;  ///< Lists end after a quarter; counts stay full.
  std::vector<std::string> remote;       ///< mastodon: lists end after a half; counts stay full.
  /// github, gitea: organizations. mastodon: suspended accounts.
  std::vector<std::string> bystanders;
  /// gitea: private users. mastodon: those whom the token's owner mutes. Counted, but in no list.
  std::vector<std::string> unlisted;
  std::vector<std::string> discreet;  ///< bluesky: labelled !no-unauthenticated.
  /// mediawiki: redirects to the first node that they link to.
  std::vector<std::string> redirects;
  std::map<std::string, std::uint64_t> celebrities;  ///< Synthetic followers, after the real ones.

  bool keep_log = false;
  /// For the limiter, the log and the Date header. Called from the server's threads.
  std::function<TimePoint()> clock = [] { return std::chrono::system_clock::now(); };
  /// Sees every counted request, and may answer it instead of the dialect, over the limit or not.
  /// Runs on the server's threads, several at once, with no lock held: it may call the Server.
  std::function<std::optional<Reply>(const Request&)> intercept;
};

}  // namespace wormpath::mock
