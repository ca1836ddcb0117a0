#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "http/adaptive_pacer.hpp"
#include "http/announced_quota.hpp"
#include "http/ledger.hpp"
#include "http/limit_headers.hpp"
#include "http/rate.hpp"

namespace wormpath {

/// Decides when a request may be sent, from the configured rates, the limits that the server
/// announces, and its refusals, which are the replies that say that a rate limit was exceeded.
///
/// A request reaches the server at some moment between being sent and being answered. So a slot
/// comes free one period after its request *ended*, and then no window on the server's clock can
/// hold too many, whatever the network's delays.
class RateLimiter {
 public:
  /// The answer to `acquire`.
  struct Permit {
    std::uint64_t ticket = 0;  ///< The request's number, or zero if it may not be sent yet.
    Duration wait{0};          ///< If it may not be sent, the time to wait before asking again.
    /// The number of requests already in flight, which the server may count after this one.
    std::uint64_t overlapping = 0;
    Charge charge{};
  };

  /// What the response to a permitted request says about rate limits.
  struct Result {
    int status = 0;  ///< Zero if no response came.
    LimitHints hints;
    bool refused = false;   ///< Whether the server refused because of a rate limit.
    Duration min_pause{0};  ///< The least pause after a refusal that specifies no wait.
    std::optional<std::uint32_t> points{};  ///< The real cost, if it differs from the Charge.
    /// Whether the refusal may concern only this kind of request, and so says nothing of the pace.
    bool is_isolated = false;
  };

  RateLimiter(RequestLedger& ledger, std::vector<Rate> rates)
      : ledger_(ledger), rates_(std::move(rates)) {}

  /// Records a request in the ledger if it may be sent now, and never waits. Each permit that has a
  /// ticket must later be passed to `release` or `cancel`.
  Permit acquire(PagePosition page, AttemptKind attempt, const Charge& charge = {});
  /// Records the end of a request, and learns from its response.
  void release(const Permit& permit, const Result& result);
  /// Gives back the permit of a request that never reached the server.
  void cancel(const Permit& permit, AttemptKind attempt);

  /// Returns the shortest mean time between requests that the limits allow in the long run, or zero
  /// if no limit is known.
  Duration sustained_gap() const;
  /// Returns the least time in which the limits that the server has announced to this process allow
  /// that many further requests.
  double announced_seconds_for(double requests) const {
    return announced_.seconds_for(requests, ledger_.now());
  }

 private:
  Instant earliest_send_time(const Pacing& pacing, PagePosition page, const Charge& charge,
                             Instant now);
  /// Replaces the server's name for each limit with the name of the allowance that it updates.
  /// `update_allowances` and `reclaim_overlap` take their hints in this form.
  LimitHints with_allowance_names(LimitHints hints, const Pacing& pacing,
                                  const Charge& charge) const;
  /// Returns all that the reply to a search says, its waits included, as limits with the names of
  /// their allowances.
  static LimitHints limits_of_search(const Result& result, const Pacing& pacing,
                                     const Charge& charge);
  void update_allowances(Pacing& pacing, const Permit& permit, const LimitHints& hints,
                         Instant now);
  void reclaim_overlap(Pacing& pacing, const LimitHints& hints);

  RequestLedger& ledger_;
  std::vector<Rate> rates_;
  std::uint64_t own_requests_in_flight_ = 0;
  bool heard_from_server_ = false;
  Duration interval_{0};
  // The next three members cover the time since this process last had no request in flight.
  std::uint64_t last_ticket_when_idle_ = 0;
  std::uint64_t replies_since_idle_ = 0;
  std::map<std::string, std::uint64_t> min_remaining_;
  AdaptivePacer pacer_;
  AnnouncedQuota announced_;
  /// Requests up to this ticket were sent before the last slowdown, so their replies say nothing
  /// about the present pace.
  std::uint64_t last_ticket_before_slowdown_ = 0;
};

}  // namespace wormpath
