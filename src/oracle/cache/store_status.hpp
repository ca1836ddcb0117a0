#pragma once

#include <string>
#include <vector>

#include "store/sql_ledger.hpp"
#include "store/tables.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// What an API's store holds, and how its quota stands.
struct StoreStatus {
  struct Quota {
    Rate rate;
    std::uint64_t left = 0;
  };
  struct Announced {
    std::uint64_t left = 0;
    Duration lasts{0};
    std::string bucket;
  };

  std::string path;
  std::string reading;  ///< "neighbors", "mutual", "either" or "directed".
  ListTotals lists;
  std::uint64_t index_bytes = 0;
  SqlLedger::Spend spend;
  std::vector<Quota> quotas;         ///< The configured limits.
  std::vector<Announced> announced;  ///< The server's own.
  Duration wait{0};                  ///< What is left of a pause that it asked for.

  /// Requests that can be made now. Empty if there is no limit.
  std::optional<std::uint64_t> quota_left() const;
  StoreReport report() const;
};

/// Fills in the lists, the spend and the quota.
StoreStatus read_status(const std::string& path, Tables& tables, SqlLedger& ledger,
                        const std::vector<Rate>& rates);

}  // namespace wormpath
