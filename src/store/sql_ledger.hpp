#pragma once

#include <optional>
#include <string>

#include "http/ledger.hpp"
#include "store/pacing_table.hpp"
#include "store/quota_owner.hpp"
#include "store/store.hpp"

namespace wormpath {

/// The RequestLedger that is kept in the store, so that all processes share it and it survives
/// restarts. It also records how many requests each run made. A run is one use of the store by a
/// command or program.
///
/// The ledger's timeline is the machine's uptime plus a stored offset, so setting the clock does
/// not affect it. Only the gap across a reboot is taken from the wall clock, and it is never
/// negative.
class SqlLedger final : public RequestLedger {
 public:
  struct Spend {
    std::uint64_t runs = 0;
    std::uint64_t requests = 0;
    std::uint64_t retries = 0;
  };

  struct QuotaUse {
    std::uint64_t used = 0;  ///< In requests, or in points if the rate has a bucket.
    Duration wait{0};        ///< The time until the rate allows another request.
  };

  /// Nothing is written until the first request. `command` describes this run in the table `runs`.
  /// Requests are remembered for at least `retention`.
  SqlLedger(Store& store, Clock& clock, std::string command, Duration retention);

  void atomically(const std::function<void()>& work) override;
  void sync_if_due() override;
  Instant now() override { return clock_.uptime() + offset_; }
  std::uint64_t open(PagePosition page, AttemptKind attempt, const Charge& charge) override;
  void close(std::uint64_t ticket, int status, std::uint32_t points) override;
  void cancel(std::uint64_t ticket, AttemptKind attempt) override;
  std::uint64_t last_ticket() override;
  std::uint64_t open_count() override;
  std::optional<Instant> end_of_oldest_in_window(const Rate& rate) override;
  std::optional<Instant> end_of_point(const std::string& bucket, std::uint64_t n,
                                      Duration period) override;
  Pacing pacing() override { return pacing_.load(); }
  void set_pacing(const Pacing& pacing) override { pacing_.save(pacing); }

  /// Names this run's credentials. Until it is called, the
  /// requests and the Pacing of all credentials count, and `set_pacing` replaces them all.
  void set_owner(QuotaOwner owner);
  const QuotaOwner& owner() const { return owner_; }

  /// Adds to this run's count requests that were only simulated, and so used no quota.
  void record_modelled(std::uint64_t requests);
  /// Records the cost of the inquiry at `position` in this run's batch.
  void record_inquiry(std::size_t position, std::uint64_t requests);
  /// Returns how much of `rate` its latest period has used. It writes nothing.
  QuotaUse quota_use(const Rate& rate);
  /// Returns the totals over all runs.
  Spend spend();

 private:
  /// Sets `offset_` so that `now()` continues the stored timeline.
  void find_offset();
  void begin_run();
  /// Saves the timeline's offset from the wall clock, and deletes expired requests.
  void do_housekeeping();
  Instant end_of(Rows& row);
  bool close_if_abandoned(std::uint64_t ticket, std::int64_t run, Instant sent);

  Store& store_;
  Database& database_;
  Clock& clock_;
  std::string command_;
  Duration retention_;
  std::string boot_id_;
  Duration offset_{0};
  bool anchored_ = false;  ///< Whether this process has saved its timeline in the store.
  std::int64_t run_ = 0;   ///< This run's row in `runs`, or zero before its first request.
  std::optional<LockFile::Lock> run_lock_;
  Instant last_housekeeping_{0};
  std::optional<Instant> unsynced_since_;
  QuotaOwner owner_{""};
  PacingTable pacing_;
};

}  // namespace wormpath
