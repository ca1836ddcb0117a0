#include "http/rate_limiter.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

constexpr Duration poll_interval = 5ms;

/// Counts a request against the allowances or, with a `sign` of -1, undoes that.
void apply_to_allowances(Pacing& pacing, const Charge& charge, std::int64_t sign) {
  for (Pacing::Allowance& allowance : pacing.allowances) {
    const std::int64_t shift = 1 - (allowance.covers(charge) ? std::int64_t{charge.points} : 0);
    allowance.last_ticket = static_cast<std::uint64_t>(
        std::max<std::int64_t>(0, static_cast<std::int64_t>(allowance.last_ticket) + sign * shift));
  }
}

}  // namespace

RateLimiter::Permit RateLimiter::acquire(PagePosition page, AttemptKind attempt,
                                         const Charge& charge) {
  Permit permit{.charge = charge};
  // Requests go one at a time until a reply has shown how much quota is left.
  if (!heard_from_server_ && own_requests_in_flight_ > 0) return {.wait = poll_interval};
  ledger_.atomically([&] {
    Pacing pacing = ledger_.pacing();
    const Instant now = ledger_.now();
    permit.wait = earliest_send_time(pacing, page, charge, now) - now;
    if (permit.wait > 0s) return;
    if (!pacing.allowances.empty() || !heard_from_server_)
      permit.overlapping = ledger_.open_count();
    permit.ticket = ledger_.open(page, attempt, charge);
    if (own_requests_in_flight_ == 0) {
      last_ticket_when_idle_ = permit.ticket - 1 - permit.overlapping;
      replies_since_idle_ = 0;
      min_remaining_.clear();
    }
    interval_ = pacing.interval;
    const Pacing before = pacing;
    if (interval_ > 0s) pacing.not_before = now + pacing.interval;
    apply_to_allowances(pacing, charge, 1);
    if (pacing != before) ledger_.set_pacing(pacing);
  });
  if (permit.ticket != 0) ++own_requests_in_flight_;
  return permit;
}

Instant RateLimiter::earliest_send_time(const Pacing& pacing, PagePosition page,
                                        const Charge& charge, Instant now) {
  Instant moment = pacing.not_before;
  for (const Rate& rate : rates_) {
    if ((rate.later_pages_only && page == PagePosition::first) ||
        rate.bucket.value_or(charge.bucket) != charge.bucket)
      continue;
    const std::uint64_t room =
        rate.requests - std::min<std::uint64_t>(rate.requests, charge.points);
    if (const auto end = rate.bucket ? ledger_.end_of_point(charge.bucket, room + 1, rate.period)
                                     : ledger_.end_of_oldest_in_window(rate)) {
      moment = std::max(moment, *end + rate.period + 1ms);  // Server clocks tick in milliseconds.
    }
  }
  for (const Pacing::Allowance& allowance : pacing.allowances) {
    if (!allowance.covers(charge) || ledger_.last_ticket() + charge.points <= allowance.last_ticket)
      continue;
    moment = std::max(moment, allowance.expires);
    // A reset may not refill the whole quota, so a single request goes first to find out.
    if (ledger_.open_count() > 0) moment = std::max(moment, now + poll_interval);
  }
  return moment;
}

Duration RateLimiter::sustained_gap() const {
  Duration gap = interval_;
  for (const Rate& rate : rates_) {
    if (!rate.later_pages_only && rate.bucket != Charge::search_quota)
      gap = std::max(gap, rate.period / static_cast<std::int64_t>(rate.requests));
  }
  return gap;
}

void RateLimiter::cancel(const Permit& permit, AttemptKind attempt) {
  --own_requests_in_flight_;
  ledger_.atomically([&] {
    ledger_.cancel(permit.ticket, attempt);
    Pacing pacing = ledger_.pacing();
    apply_to_allowances(pacing, permit.charge, -1);
    if (!pacing.allowances.empty()) ledger_.set_pacing(pacing);
  });
}

void RateLimiter::release(const Permit& permit, const Result& result) {
  --own_requests_in_flight_;
  ledger_.atomically([&] {
    ledger_.close(permit.ticket, result.status, result.points.value_or(permit.charge.points));
    if (result.status == 0) return;
    const Instant now = ledger_.now();
    const Pacing before = ledger_.pacing();
    Pacing pacing = before;
    std::erase_if(pacing.allowances, [&](const Pacing::Allowance& allowance) {
      return allowance.expires <= now && allowance.announced_by < permit.ticket;
    });
    if (permit.charge.is_search) {
      update_allowances(pacing, permit, limits_of_search(result, pacing, permit.charge), now);
      return ledger_.set_pacing(pacing);
    }
    heard_from_server_ = true;
    const LimitHints hints = with_allowance_names(result.hints, pacing, permit.charge);
    update_allowances(pacing, permit, hints, now);
    reclaim_overlap(pacing, hints);
    if (!permit.charge.uses_paging_quota) announced_.note(hints, now);
    if (result.hints.retry_after) {
      pacing.not_before = std::max(pacing.not_before, now + *result.hints.retry_after);
    }
    if (permit.ticket > last_ticket_before_slowdown_ && !result.is_isolated) {
      if (result.refused) {
        pacer_.note_refusal(pacing, result.hints, result.min_pause, now);
        last_ticket_before_slowdown_ = ledger_.last_ticket();
      } else {
        pacer_.note_success(pacing, now);
      }
    }
    if (pacing != before) ledger_.set_pacing(pacing);
  });
}

// The reply to a later page describes either the main quota or the one for later pages, whichever
// has less left. The main quota is already being counted down from other replies, so such a reply
// is applied to it only if no other has described it and the reset is near enough to be its own.
LimitHints RateLimiter::with_allowance_names(LimitHints hints, const Pacing& pacing,
                                             const Charge& charge) const {
  for (AnnouncedLimit& limit : hints.limits) {
    const std::string main = Pacing::Allowance::name(limit.bucket, charge.bucket);
    const bool could_be_main =
        std::ranges::count(pacing.allowances, main, &Pacing::Allowance::bucket) == 0 &&
        std::ranges::any_of(rates_, [&](const Rate& rate) {
          return !rate.later_pages_only && limit.reset_in <= rate.period;
        });
    limit.bucket = charge.uses_paging_quota && !could_be_main
                       ? Pacing::Allowance::name(limit.bucket, Pacing::Allowance::later_pages)
                       : main;
  }
  return hints;
}

// A search may have stricter limits than the configuration knows of, so its reply is applied to the
// main quota only if it succeeded and no other has described that quota. If a refusal does concern
// every request, the next one of another kind will meet it too.
LimitHints RateLimiter::limits_of_search(const Result& result, const Pacing& pacing,
                                         const Charge& charge) {
  constexpr Duration pause_after_refusal = 10s;
  LimitHints hints{.limits = result.hints.limits};
  for (AnnouncedLimit& limit : hints.limits) {
    const bool is_main =
        charge.bucket.empty() && !result.refused &&
        std::ranges::count(pacing.allowances, limit.bucket, &Pacing::Allowance::bucket) == 0;
    if (!is_main) limit.bucket = Pacing::Allowance::name(limit.bucket, Charge::search_quota);
  }
  Duration wait = result.hints.retry_after.value_or(0s);
  if (result.refused && !result.hints.specify_a_wait())
    wait = std::max(result.min_pause, pause_after_refusal);
  if (wait > 0s)
    hints.limits.push_back({Pacing::Allowance::name("pause", Charge::search_quota), 0, wait});
  return hints;
}

void RateLimiter::update_allowances(Pacing& pacing, const Permit& permit, const LimitHints& hints,
                                    Instant now) {
  for (const AnnouncedLimit& limit : hints.limits) {
    // Retry-After takes priority over a reset.
    const bool overruled = limit.remaining == 0 && hints.retry_after.value_or(0s) > 0s;
    const Pacing::Allowance announced{
        limit.bucket, permit.ticket,
        permit.ticket + limit.remaining -
            std::min(limit.remaining, permit.overlapping * permit.charge.points),
        now + (overruled ? *hints.retry_after : limit.reset_in)};
    const auto old =
        std::ranges::find(pacing.allowances, announced.bucket, &Pacing::Allowance::bucket);
    if (old == pacing.allowances.end()) {
      pacing.allowances.push_back(announced);
    } else if (old->announced_by < announced.announced_by) {
      *old = announced;
    }
  }
}

// An allowance cautiously assumes that the server had not yet counted any overlapping request. Once
// all of them have been answered, the lowest remainder in their replies is the true one, and the
// allowance can be raised to it.
void RateLimiter::reclaim_overlap(Pacing& pacing, const LimitHints& hints) {
  if (hints.limits.empty()) return;
  ++replies_since_idle_;
  for (const AnnouncedLimit& limit : hints.limits) {
    std::uint64_t& least = min_remaining_.try_emplace(limit.bucket, limit.remaining).first->second;
    least = std::min(least, limit.remaining);
  }
  const std::uint64_t last = ledger_.last_ticket();
  if (replies_since_idle_ != last - last_ticket_when_idle_) return;
  for (Pacing::Allowance& allowance : pacing.allowances) {
    if (const auto least = min_remaining_.find(allowance.bucket); least != min_remaining_.end()) {
      allowance.last_ticket = std::max(allowance.last_ticket, last + least->second);
    }
  }
}

}  // namespace wormpath
