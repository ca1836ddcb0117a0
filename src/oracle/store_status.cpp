#include "oracle/store_status.hpp"

namespace wormpath {

StoreStatus read_status(Cache& cache, const std::vector<Rate>& rates) {
  SqlLedger& ledger = cache.ledger;
  StoreStatus status{
      .path = cache.path, .lists = cache.tables.lists.totals(), .spend = ledger.spend()};
  const Instant now = ledger.now();
  for (const Rate& rate : rates) {
    const std::uint64_t used = ledger.used_of(rate);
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
