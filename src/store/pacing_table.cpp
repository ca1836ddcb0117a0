#include "store/pacing_table.hpp"

#include <algorithm>
#include <string_view>

namespace wormpath {
namespace {

constexpr std::string_view not_before_key = "not_before";
constexpr std::string_view interval_key = "interval";
constexpr std::string_view recovery_key = "pace_recovery";

}  // namespace

Pacing PacingTable::load() {
  const std::uint64_t changes = database_.invalidation_count();
  if (cached_ && changes == cached_at_) return *cached_;
  const auto largest = [&](std::string_view key) {
    std::int64_t value = 0;
    for (Rows row = database_.query(
             "SELECT key, value FROM meta WHERE key BETWEEN ?1 AND ?1 || ' ~'", std::string(key));
         row.next();) {
      if (owner_.owns(row.bytes(0))) value = std::max(value, row.integer(1));
    }
    return value;
  };
  Pacing pacing{
      Instant(largest(not_before_key)), Duration(largest(interval_key)), {}, largest(recovery_key)};
  foreign_buckets_.clear();
  for (Rows row = database_.query("SELECT * FROM allowances"); row.next();) {
    if (!owner_.owns(row.bytes(0))) {
      foreign_buckets_.push_back(row.text(0));
      continue;
    }
    pacing.allowances.push_back({std::string(QuotaOwner::unmarked(row.bytes(0))),
                                 row.as<std::uint64_t>(1), row.as<std::uint64_t>(2),
                                 Instant(row.integer(3))});
  }
  cached_ = pacing;
  cached_at_ = changes;
  return pacing;
}

void PacingTable::save(const Pacing& pacing) {
  if (owner_.is_anybody()) clear();
  for (const Pacing::Allowance& old : load().allowances) {
    database_.run("DELETE FROM allowances WHERE bucket IN (?, ?)", old.bucket,
                  owner_.mark(old.bucket));
  }
  cached_.reset();
  const auto put = [&](std::string_view key, std::int64_t value) {
    database_.run("DELETE FROM meta WHERE key = ?", std::string(key));
    store_.set_meta(owner_.mark(key), value);
  };
  put(not_before_key, pacing.not_before.count());
  put(interval_key, pacing.interval.count());
  put(recovery_key, pacing.recovery);
  for (const auto& [bucket, announced_by, last, expires] : pacing.allowances) {
    database_.run("INSERT OR REPLACE INTO allowances VALUES (?, ?, ?, ?)", owner_.mark(bucket),
                  announced_by, last, expires.count());
  }
}

void PacingTable::clear() {
  cached_.reset();
  database_.run("DELETE FROM allowances");
  for (const std::string_view key : {not_before_key, interval_key, recovery_key})
    database_.run("DELETE FROM meta WHERE key BETWEEN ?1 AND ?1 || ' ~'", std::string(key));
}

void PacingTable::shift_other_owners(std::int64_t tickets) {
  load();
  for (const std::string& bucket : foreign_buckets_) {
    database_.run("UPDATE allowances SET last_ticket = max(0, last_ticket + ?) WHERE bucket = ?",
                  tickets, bucket);
  }
}

}  // namespace wormpath
