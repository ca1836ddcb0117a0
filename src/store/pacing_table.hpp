#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "http/ledger.hpp"
#include "store/quota_owner.hpp"
#include "store/store.hpp"

namespace wormpath {

/// Stores the Pacing of one set of credentials for SqlLedger, in the tables `allowances` and
/// `meta`. The functions that write need an open transaction.
class PacingTable {
 public:
  PacingTable(Store& store, const QuotaOwner& owner)
      : store_(store), database_(store.database()), owner_(owner) {}

  Pacing load();
  /// Replaces what `load` returned, so rows without an owner become this owner's.
  void save(const Pacing& pacing);
  /// Makes the next `load` read the store, as it must after the owner has changed.
  void drop_cache() { cached_.reset(); }
  /// Moves the last tickets of the other credentials' allowances. This owner's requests take
  /// tickets too, but must not use up those allowances.
  void shift_other_owners(std::int64_t tickets);

 private:
  /// Deletes the Pacing of all credentials.
  void clear();

  Store& store_;
  Database& database_;
  const QuotaOwner& owner_;
  /// The result of `load`, which is valid while the database's invalidation count is `cached_at_`.
  std::optional<Pacing> cached_;
  std::uint64_t cached_at_ = 0;
  /// The buckets of the allowances that `load` last found for other credentials.
  std::vector<std::string> foreign_buckets_;
};

}  // namespace wormpath
