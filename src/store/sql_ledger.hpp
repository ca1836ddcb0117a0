#pragma once

#include <optional>
#include <string>

#include "http/ledger.hpp"
#include "store/store.hpp"

namespace wormpath {

/// The request ledger, in the store: shared by every process, and kept across restarts.
///
/// Its timeline is the machine's uptime plus a stored offset, so setting the clock changes nothing.
/// Only the gap across a reboot has to be taken from the wall clock, and it is never negative.
class SqlLedger final : public RequestLedger {
 public:
  struct Spend {
    std::uint64_t runs = 0;
    std::uint64_t requests = 0;
    std::uint64_t retries = 0;
  };

  /// Writes nothing until the first request. Requests are remembered for at least `memory`.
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
  Pacing pacing() override;
  void set_pacing(const Pacing& pacing) override;

  /// For requests that were only modelled, and so use no quota.
  void record_modelled(std::uint64_t requests);
  void record_inquiry(std::size_t position, std::uint64_t requests);
  /// How much of the rate has been used in its last period.
  std::uint64_t used_of(const Rate& rate);
  /// Of all runs.
  Spend spend();

 private:
  void find_offset();
  void begin_run();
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
  bool anchored_ = false;
  std::int64_t run_ = 0;
  std::optional<LockFile::Lock> run_lock_;
  Instant last_housekeeping_{0};
  std::optional<Instant> unsynced_since_;
  std::optional<Pacing> pacing_;  ///< As last read.
  std::uint64_t pacing_change_count_ = 0;
};

}  // namespace wormpath
