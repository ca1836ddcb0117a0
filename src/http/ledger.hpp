#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/rate.hpp"

namespace wormpath {

/// A point on a ledger's timeline, which never jumps and is the same for all processes that share
/// the ledger.
using Instant = Duration;

/// The limits that were learned from the server's headers, and from its refusals of requests that
/// were over a rate limit. They are kept in the ledger, so that every process with the same
/// credentials obeys them.
struct Pacing {
  /// A limit that the server announced, expressed in tickets (the sequence numbers of requests):
  /// until `expires`, no request that is charged to its quota may get a ticket above `last_ticket`.
  /// Since tickets count all requests, `last_ticket` rises by one for each request to another
  /// quota, and falls for each request that costs several points.
  struct Allowance {
    std::string bucket;              ///< Identifies the limit, in the form that `name` returns.
    std::uint64_t announced_by = 0;  ///< The ticket of the request whose reply announced it.
    std::uint64_t last_ticket = 0;
    Instant expires{0};
    /// The `quota` of a limit that applies only to second and later pages.
    static constexpr const char* later_pages = "later pages";

    /// Joins the server's name for a limit with the quota that it applies to.
    static std::string name(const std::string& announced, const std::string& quota) {
      return quota.empty() ? announced : announced + "\n" + quota;
    }
    /// Whether the limit counts a request with this charge.
    bool covers(const Charge& charge) const {
      return quota() == charge.bucket || (charge.uses_paging_quota && quota() == later_pages) ||
             (charge.is_search && quota() == Charge::search_quota);
    }
    /// Returns `later_pages`, Charge::search_quota, or the configured bucket that the limit applies
    /// to, which is empty for the main one.
    std::string quota() const {
      const std::size_t mark = bucket.find('\n');
      return mark == bucket.npos ? "" : bucket.substr(mark + 1);
    }
    bool operator==(const Allowance&) const = default;
  };

  Instant not_before{0};  ///< No request may be sent before this time.
  /// The least time between requests, learned from refusals that specified no wait.
  Duration interval{0};
  std::vector<Allowance> allowances;
  /// Each success shortens `interval` by one part in this many.
  std::int64_t recovery = 0;

  bool operator==(const Pacing&) const = default;
};

/// The persistent record of every recent request, from which RateLimiter works out how much quota
/// is left. Each request gets a ticket, which is its sequence number, starting from one. SqlLedger
/// implements it in the store. A quota belongs to its credentials, so the windows and the Pacing
/// leave out the requests that were made with others.
class RequestLedger {
 public:
  virtual ~RequestLedger() = default;

  /// Runs `work` in one transaction, so that no other process can write in between.
  virtual void atomically(const std::function<void()>& work) = 0;
  /// Syncs the ledger to disk if it has had unsynced changes for a few seconds, so that they
  /// survive a power cut. It must not be called within `atomically`.
  virtual void sync_if_due() = 0;
  virtual Instant now() = 0;

  /// Records a request that is about to be sent, and returns its ticket.
  virtual std::uint64_t open(PagePosition page, AttemptKind attempt, const Charge& charge) = 0;
  /// Records the end of a request, and what it really cost. `status` is zero if no reply came.
  virtual void close(std::uint64_t ticket, int status, std::uint32_t points) = 0;
  /// Removes a request that never reached the server.
  virtual void cancel(std::uint64_t ticket, AttemptKind attempt) = 0;
  virtual std::uint64_t last_ticket() = 0;
  /// Returns the number of requests in flight, over all processes.
  virtual std::uint64_t open_count() = 0;
  /// Takes the latest `rate.requests` requests that count against `rate`, and returns when the
  /// oldest of them ended. A request that is in flight counts as ending now. Returns nothing if
  /// there have been fewer requests.
  virtual std::optional<Instant> end_of_oldest_in_window(const Rate& rate) = 0;

  /// Counts back `n` points among the requests charged to `bucket`, and returns when the request
  /// that used that point ended. Returns nothing if fewer points were used in about the last
  /// `period`.
  virtual std::optional<Instant> end_of_point(const std::string& bucket, std::uint64_t n,
                                              Duration period) = 0;

  virtual Pacing pacing() = 0;
  virtual void set_pacing(const Pacing& pacing) = 0;
};

}  // namespace wormpath
