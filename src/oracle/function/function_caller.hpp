#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/rate_limiter.hpp"
#include "oracle/cache/freshness.hpp"
#include "store/sql_ledger.hpp"
#include "store/tables.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Returns the state in which routing sees a list that FunctionCaller has stored.
ListState list_state_of(StoredState stored);

/// Calls the application's function for FunctionOracle, and stores the lists that it returns. Each
/// call counts as one request, and is made within the rate limits and the budget.
class FunctionCaller {
 public:
  /// Adds its requests, retries and waits to `spend`.
  FunctionCaller(const FunctionOptions& options, const std::vector<Rate>& rates, Clock& clock,
                 Tables& tables, SqlLedger& ledger, const Freshness& freshness, Spend& spend);

  /// Returns the list if the store has it and it is fresh. An in-list that the function cannot give
  /// is returned as hidden.
  std::optional<StoredList> stored(Query query);
  /// Returns Stop::none once this process or another has stored the list. Makes no call once the
  /// run's requests have reached `ceiling`.
  Stop fetch(Query query, std::uint64_t ceiling);
  /// Explains the latest Stop::unavailable.
  const std::string& failure() const { return failure_; }

 private:
  enum class CallResult { stored, retry_later };

  /// `refusals` counts the earlier calls for this list that asked for a wait.
  CallResult call(Query query, const RateLimiter::Permit& permit, int refusals);
  void store(Query query, const FunctionReply& reply, Date date);
  /// Reports the whole wait, but sleeps for only a part of it, so that an interrupt is noticed.
  void wait(Duration duration);
  std::string id(Node node) { return tables_.nodes.get(node).id; }

  const FunctionOptions& options_;
  Clock& clock_;
  Tables& tables_;
  SqlLedger& ledger_;
  const Freshness& freshness_;
  Spend& spend_;
  RateLimiter limiter_;
  std::string failure_;
  bool has_announced_wait_ = false;
};

}  // namespace wormpath
