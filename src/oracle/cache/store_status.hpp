#pragma once

#include <string>
#include <vector>

#include "store/sql_ledger.hpp"
#include "store/tables.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// What is left of the rate limits, according to a store's record of requests.
struct QuotaStatus {
  /// A configured rate limit, and how many requests it allows now.
  struct Quota {
    Rate rate;
    std::uint64_t left = 0;
    Duration wait{0};  ///< If none are left, the time until one is.
  };
  /// A limit that the server has announced in the headers of a reply.
  struct Announced {
    std::uint64_t left = 0;
    Duration lasts{0};  ///< The time until the limit is reset.
    std::string bucket;
  };

  std::vector<Quota> quotas;
  std::vector<Announced> announced;
  Duration wait{0};  ///< What is left of a pause that the server asked for.

  /// Returns how many requests for the first pages of lists can be made now, or nothing if there is
  /// no limit.
  std::optional<std::uint64_t> quota_left() const;
  /// Returns the time until `quota_left` is no longer zero.
  Duration time_until_free() const;
};

QuotaStatus read_quota_status(SqlLedger& ledger, const std::vector<Rate>& rates);

/// What a store holds, what has been spent on it, and how much quota is left.
struct StoreStatus : QuotaStatus {
  std::string path;
  std::string reading;  ///< The edge mode: "neighbors", "mutual", "either" or "directed".
  ListTotals lists;
  /// The size of the core's label index, which the method `m` uses.
  std::uint64_t index_bytes = 0;
  SqlLedger::Spend spend;

  StoreReport report() const;
};

/// Fills in everything but `reading` and `index_bytes`, which depend on the edge mode.
StoreStatus read_status(const std::string& path, Tables& tables, SqlLedger& ledger,
                        const std::vector<Rate>& rates);

}  // namespace wormpath
