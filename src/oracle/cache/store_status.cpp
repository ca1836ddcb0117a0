#include "oracle/cache/store_status.hpp"

#include <algorithm>

#include "endpoint/config.hpp"

namespace wormpath {
namespace {

bool limits_first_pages(const Rate& rate) {
  return !rate.later_pages_only && rate.bucket != Charge::search_quota &&
         rate.bucket != other_host_bucket;
}

bool limits_first_pages(const QuotaStatus::Announced& limit) {
  return limit.bucket != Pacing::Allowance::later_pages && limit.bucket != Charge::search_quota &&
         limit.bucket != other_host_bucket;
}

}  // namespace

std::optional<std::uint64_t> QuotaStatus::quota_left() const {
  std::uint64_t least = wait > Duration(0) ? 0 : unlimited;
  for (const Quota& quota : quotas) {
    if (limits_first_pages(quota.rate)) least = std::min(least, quota.left);
  }
  for (const Announced& limit : announced) {
    if (limits_first_pages(limit)) least = std::min(least, limit.left);
  }
  return least == unlimited ? std::nullopt : std::optional(least);
}

Duration QuotaStatus::time_until_free() const {
  Duration longest = wait;
  for (const Quota& quota : quotas) {
    if (limits_first_pages(quota.rate)) longest = std::max(longest, quota.wait);
  }
  for (const Announced& limit : announced) {
    if (limits_first_pages(limit) && limit.left == 0) longest = std::max(longest, limit.lasts);
  }
  return longest;
}

StoreReport StoreStatus::report() const {
  const auto [complete, partial, capped, hidden, gone] = lists.by_state;
  return {path,         complete,      partial,    capped,         hidden,        gone,
          lists.drafts, lists.entries, spend.runs, spend.requests, spend.retries, quota_left()};
}

StoreStatus read_status(const std::string& path, Tables& tables, SqlLedger& ledger,
                        const std::vector<Rate>& rates) {
  return {read_quota_status(ledger, rates), path, "", tables.lists.totals(), 0, ledger.spend()};
}

QuotaStatus read_quota_status(SqlLedger& ledger, const std::vector<Rate>& rates) {
  QuotaStatus status;
  const Instant now = ledger.now();
  for (const Rate& rate : rates) {
    const auto [used, wait] = ledger.quota_use(rate);
    status.quotas.push_back({rate, rate.requests - std::min(rate.requests, used), wait});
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
