#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "http/clock.hpp"
#include "http/rate.hpp"

namespace wormpath {

/// A point on a ledger's own timeline, which never jumps and is shared by all who use the ledger.
using Instant = Duration;

/// What the server has told us, directly or by refusing.
struct Pacing {
  /// Until `expires`, no request of its quota may get a number above `last_ticket`. That moves up
  /// for each request of another quota, and down for each that costs several points.
  struct Allowance {
    std::string bucket;
    std::uint64_t announced_by = 0;  ///< The ticket whose reply announced it.
    std::uint64_t last_ticket = 0;
    Instant expires{0};
    /// The server's name for a limit, marked with ours for the quota that it belongs to.
    static std::string name(const std::string& announced, const Charge& charge) {
      return charge.bucket.empty() ? announced : announced + "\n" + charge.bucket;
    }
    std::string quota() const {
      const std::size_t mark = bucket.find('\n');
      return mark == bucket.npos ? "" : bucket.substr(mark + 1);
    }
    bool operator==(const Allowance&) const = default;
  };

  Instant not_before{0};
  Duration interval{0};  ///< Between requests, learned from refusals that came with no hint.
  std::vector<Allowance> allowances;

  bool operator==(const Pacing&) const = default;
};

/// The lasting record of requests behind a RateLimiter.
class RequestLedger {
 public:
  virtual ~RequestLedger() = default;

  /// Runs `work` as one step that other processes cannot come between.
  virtual void atomically(const std::function<void()>& work) = 0;
  /// Now and then, makes what has been recorded safe from a power cut. Not within `atomically`.
  virtual void sync_if_due() = 0;
  virtual Instant now() = 0;

  /// Records a request about to be sent. Tickets count up from one.
  virtual std::uint64_t open(PagePosition page, AttemptKind attempt, const Charge& charge) = 0;
  /// Status zero: no reply came. `points` is what it turned out to cost.
  virtual void close(std::uint64_t ticket, int status, std::uint32_t points) = 0;
  /// Takes back a request that never reached the server.
  virtual void cancel(std::uint64_t ticket, AttemptKind attempt) = 0;
  virtual std::uint64_t last_ticket() = 0;
  /// How many requests are in flight, in every process.
  virtual std::uint64_t open_count() = 0;
  /// When the n-th latest request ended; `now()` if it has not; empty if there have been fewer.
  virtual std::optional<Instant> end_of_oldest_in_window(const Rate& rate) = 0;

  /// The same for the request that holds the bucket's n-th latest point, if that is within
  /// `period`.
  virtual std::optional<Instant> end_of_point(const std::string& bucket, std::uint64_t n,
                                              Duration period) = 0;

  virtual Pacing pacing() = 0;
  virtual void set_pacing(const Pacing& pacing) = 0;
};

}  // namespace wormpath
