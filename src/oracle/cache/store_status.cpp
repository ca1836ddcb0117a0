#include "oracle/cache/store_status.hpp"

namespace wormpath {

std::optional<std::uint64_t> StoreStatus::quota_left() const {
  std::uint64_t least = wait > Duration(0) ? 0 : unlimited;
  for (const Quota& quota : quotas) {
    if (!quota.rate.later_pages_only) least = std::min(least, quota.left);
  }
  for (const Announced& limit : announced) {
    if (limit.bucket != Pacing::Allowance::later_pages) least = std::min(least, limit.left);
  }
  return least == unlimited ? std::nullopt : std::optional(least);
}

StoreReport StoreStatus::report() const {
  const auto [complete, partial, capped, hidden, gone] = lists.by_state;
  return {path,         complete,      partial,    capped,         hidden,        gone,
          lists.drafts, lists.entries, spend.runs, spend.requests, spend.retries, quota_left()};
}

StoreStatus read_status(const std::string& path, Tables& tables, SqlLedger& ledger,
                        const std::vector<Rate>& rates) {
  StoreStatus status{.path = path, .lists = tables.lists.totals(), .spend = ledger.spend()};
  const Instant now = ledger.now();
  for (const Rate& rate : rates) {
    const std::uint64_t used = ledger.quota_used(rate);
    status.quotas.push_back({rate, rate.requests - std::min(rate.requests, used)});
  }
  const Pacing pacing = ledger.pacing();
  for (const Pacing::Allowance& allowance : pacing.allowances) {
    if (allowance.expires <= now) continue;
    status.announced.push_back(
        {allowance.last_ticket - std::min(allowance.last_ticket, ledger.last_ticket()),
         allowance.expires - now, allowance.quota()});
  }
  status.wait = std::max(Duration(0), pacing.not_before - now);
  return status;
}

}  // namespace wormpath
