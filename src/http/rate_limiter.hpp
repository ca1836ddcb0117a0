#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "http/adaptive_pacer.hpp"
#include "http/ledger.hpp"
#include "http/limit_headers.hpp"
#include "http/rate.hpp"

namespace wormpath {

/// Decides when a request may be sent, from the configured rates, the limits that the server
/// announces, and its refusals.
///
/// A request reaches the server at some moment between being sent and being answered. So a slot
/// comes free one period after its request *ended*, and then no window on the server's clock can
/// hold too many, whatever the network's delays.
class RateLimiter {
 public:
  struct Permit {
    std::uint64_t ticket = 0;       ///< Zero: not now.
    Duration wait{0};               ///< Until it is worth asking again.
    std::uint64_t overlapping = 0;  ///< Earlier requests that the server may see after this one.
    Charge charge{};
  };

  struct Result {
    int status = 0;
    LimitHints hints;
    bool refused = false;                   ///< The server said that we are too fast.
    Duration min_pause{0};                  ///< After a refusal that comes with no hint.
    std::optional<std::uint32_t> points{};  ///< What it cost, if not what was charged.
  };

  RateLimiter(RequestLedger& ledger, std::vector<Rate> rates)
      : ledger_(ledger), rates_(std::move(rates)) {}

  Permit acquire(PagePosition page, AttemptKind attempt, const Charge& charge = {});
  Permit acquire(bool, bool retry) { return acquire(PagePosition::first, AttemptKind{retry}); }
  void release(const Permit& permit, const Result& result);
  /// For a request that never reached the server.
  void cancel(const Permit& permit, AttemptKind attempt);

  /// The least mean time between requests that can be kept up; zero if no limit is known.
  Duration sustained_gap() const;

 private:
  Instant earliest_send_time(const Pacing& pacing, PagePosition page, const Charge& charge,
                             Instant now);
  void update_allowances(Pacing& pacing, const Permit& permit, const LimitHints& hints,
                         Instant now);
  void reclaim_overlap(Pacing& pacing, const Permit& permit, const LimitHints& hints);

  RequestLedger& ledger_;
  std::vector<Rate> rates_;
  std::uint64_t own_requests_in_flight_ = 0;
  bool heard_from_server_ = false;
  Duration interval_{0};
  // Since no request was last in flight:
  std::uint64_t last_ticket_when_idle_ = 0;
  std::uint64_t replies_since_idle_ = 0;
  std::map<std::string, std::uint64_t> min_remaining_;
  AdaptivePacer pacer_;
  /// Requests up to this ticket were sent before the last slowdown, so their replies say nothing
  /// about the present pace.
  std::uint64_t last_ticket_before_slowdown_ = 0;
};

}  // namespace wormpath
