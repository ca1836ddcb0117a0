#include "store/sql_ledger.hpp"

#include <algorithm>

namespace wormpath {
namespace {

using namespace std::chrono_literals;

// A request that is still open this long after it was sent has reached the server, or never will.
constexpr Duration max_flight_time = 2min;
constexpr Duration housekeeping_interval = 5s;
constexpr Duration max_unsynced_time = 4s;
constexpr Duration min_retention = 25h;

}  // namespace

SqlLedger::SqlLedger(Store& store, Clock& clock, std::string command, Duration retention)
    : store_(store),
      database_(store.database()),
      clock_(clock),
      command_(std::move(command)),
      retention_(std::max(retention, min_retention)),
      boot_id_(clock.boot_id()),
      pacing_(store, owner_) {
  find_offset();
}

void SqlLedger::find_offset() {
  const Duration uptime = clock_.uptime();
  const auto uptime_offset = store_.meta_number("uptime_offset");
  if (!uptime_offset) {
    offset_ = -uptime;
  } else if (!boot_id_.empty() && store_.meta_text("boot_id") == boot_id_) {
    offset_ = Duration(*uptime_offset);
  } else {
    offset_ = clock_.wall().time_since_epoch() +
              Duration(store_.meta_number("wall_offset").value_or(0)) - uptime;
  }
  const auto latest = database_.number(
      "SELECT sent + coalesce(took, 0) FROM requests ORDER BY ticket DESC LIMIT 1");
  offset_ += std::max<Duration>(0s, Instant(latest.value_or(0)) - now());
}

void SqlLedger::atomically(const std::function<void()>& work) {
  Transaction transaction(database_, Transaction::Nested::join);
  if (!anchored_) {
    find_offset();  // Another process may have set the timeline since we read it.
    store_.set_meta("boot_id", boot_id_);
    store_.set_meta("uptime_offset", offset_.count());
    retention_ = std::max(retention_, Duration(store_.meta_number("ledger_memory").value_or(0)));
    store_.set_meta("ledger_memory", retention_.count());
  }
  const bool due =
      !std::exchange(anchored_, true) || now() - last_housekeeping_ > housekeeping_interval;
  if (due) do_housekeeping();
  work();
  transaction.commit();
  if (!unsynced_since_) unsynced_since_ = now();
}

void SqlLedger::sync_if_due() {
  if (!unsynced_since_ || now() - *unsynced_since_ < max_unsynced_time) return;
  unsynced_since_.reset();
  database_.sync();
}

void SqlLedger::do_housekeeping() {
  last_housekeeping_ = now();
  store_.set_meta("wall_offset", (now() - clock_.wall().time_since_epoch()).count());
  database_.run(
      "DELETE FROM requests WHERE ticket < coalesce("
      "(SELECT ticket FROM requests WHERE sent >= ? ORDER BY ticket LIMIT 1), ?)",
      (now() - retention_ - max_flight_time).count(), last_ticket());
}

void SqlLedger::begin_run() {
  const auto started =
      std::chrono::floor<std::chrono::milliseconds>(clock_.wall().time_since_epoch());
  database_.run("INSERT INTO runs (started_at, command) VALUES (?, ?)", started.count(), command_);
  run_ = database_.last_row_id();
  run_lock_ = store_.locks().try_lock(lock_number::of_run(run_));
}

std::uint64_t SqlLedger::open(PagePosition page, AttemptKind attempt, const Charge& charge) {
  if (run_ == 0) begin_run();
  database_.run("UPDATE runs SET requests = requests + 1, retries = retries + ? WHERE run = ?",
                attempt == AttemptKind::retry, run_);
  pacing_.shift_other_owners(1);
  database_.run(
      "INSERT INTO requests (run, sent, later_page, bucket, points) "
      "VALUES (?, ?, ?, nullif(?, ''), nullif(?, 1))",
      run_, now().count(), page == PagePosition::later, owner_.mark(charge.bucket), charge.points);
  return database_.last_row_id();
}

void SqlLedger::close(std::uint64_t ticket, int status, std::uint32_t points) {
  database_.run(
      "UPDATE requests SET took = ? - sent, status = ?, points = nullif(?, 1) WHERE ticket = ?",
      now().count(), status, points, ticket);
}

void SqlLedger::cancel(std::uint64_t ticket, AttemptKind attempt) {
  Transaction transaction(database_);
  database_.run("DELETE FROM requests WHERE ticket = ?", ticket);
  pacing_.shift_other_owners(-1);
  database_.run("UPDATE runs SET requests = requests - 1, retries = retries - ? WHERE run = ?",
                attempt == AttemptKind::retry, run_);
  database_.run("DELETE FROM runs WHERE run = ? AND requests = 0", run_);
  if (database_.changed_rows() > 0) {
    run_ = 0;
    run_lock_.reset();
  }
  transaction.commit();
}

std::uint64_t SqlLedger::last_ticket() {
  return database_.number("SELECT max(ticket) FROM requests").value_or(0);
}

// Closes a request of another run if its process has died or it has been open too long, and returns
// whether it did. The end time that it records is no earlier than the request's arrival at the
// server.
bool SqlLedger::close_if_abandoned(std::uint64_t ticket, std::int64_t run, Instant sent) {
  const Duration age = now() - sent;
  if (run == run_ ||
      (age < max_flight_time && store_.locks().held_elsewhere(lock_number::of_run(run))))
    return false;
  database_.run("UPDATE requests SET took = ?, status = 0 WHERE ticket = ?",
                std::min(age, max_flight_time).count(), ticket);
  return true;
}

std::uint64_t SqlLedger::open_count() {
  // Only recent tickets can be open. Scanning those is cheaper than updating an SQL index for every
  // request.
  constexpr const char* recent_open =
      "SELECT ticket, run, sent FROM requests WHERE ticket > (SELECT max(ticket) FROM requests) - "
      "300 "
      "AND took IS NULL";
  std::vector<std::tuple<std::uint64_t, std::int64_t, Instant>> open;
  for (Rows row = database_.query(recent_open); row.next();) {
    open.emplace_back(row.integer(0), row.integer(1), row.integer(2));
  }
  return std::ranges::count_if(open, [&](const auto& request) {
    const auto& [ticket, run, sent] = request;
    return !close_if_abandoned(ticket, run, sent);
  });
}

std::optional<Instant> SqlLedger::end_of_oldest_in_window(const Rate& rate) {
  if (!rate.later_pages_only) {
    // Counting back by ticket is fast. It includes the requests of other credentials and the gaps
    // that cancelled ones leave, so its answer is final only if it causes no wait.
    Rows row = database_.query(
        "SELECT ticket, run, sent, took FROM requests WHERE ticket <= "
        "(SELECT max(ticket) FROM requests) - ? ORDER BY ticket DESC LIMIT 1",
        rate.requests - 1);
    if (!row.next()) return std::nullopt;
    if (const Instant end = end_of(row); end + rate.period < now()) return end;
  }
  const Instant oldest = now() - rate.period - max_flight_time;
  std::uint64_t requests = 0;
  for (Rows row = database_.query(
           rate.later_pages_only
               ? "SELECT ticket, run, sent, took, bucket FROM requests WHERE later_page ORDER BY "
                 "ticket DESC"
               : "SELECT ticket, run, sent, took, bucket FROM requests ORDER BY ticket DESC");
       row.next() && Instant(row.integer(2)) >= oldest;) {
    if (owner_.owns(row.bytes(4)) && ++requests == rate.requests) return end_of(row);
  }
  return std::nullopt;
}

std::optional<Instant> SqlLedger::end_of_point(const std::string& bucket, std::uint64_t n,
                                               Duration period) {
  const Instant oldest = now() - period - max_flight_time;
  std::uint64_t points = 0;
  for (Rows row = database_.query("SELECT ticket, run, sent, took, coalesce(points, 1), bucket "
                                  "FROM requests ORDER BY ticket DESC");
       row.next() && Instant(row.integer(2)) >= oldest;) {
    if (owner_.owns(row.bytes(5)) && QuotaOwner::unmarked(row.bytes(5)) == bucket &&
        (points += row.as<std::uint64_t>(4)) >= n)
      return end_of(row);
  }
  return std::nullopt;
}

// The row must start with the columns ticket, run, sent and took.
Instant SqlLedger::end_of(Rows& row) {
  const Instant sent(row.integer(2));
  if (!row.is_null(3)) return sent + Duration(row.integer(3));
  const auto ticket = row.as<std::uint64_t>(0);
  const std::int64_t run = row.integer(1);
  while (row.next()) continue;  // The read must end before anything is written.
  close_if_abandoned(ticket, run, sent);
  return std::min(now(), sent + max_flight_time);
}

void SqlLedger::set_owner(QuotaOwner owner) {
  owner_ = std::move(owner);
  pacing_.drop_cache();
}

void SqlLedger::record_modelled(std::uint64_t requests) {
  if (run_ == 0) begin_run();
  database_.run("UPDATE runs SET requests = requests + ? WHERE run = ?", requests, run_);
}

void SqlLedger::record_inquiry(std::size_t position, std::uint64_t requests) {
  if (run_ != 0 && requests > 0) {
    database_.run("INSERT OR REPLACE INTO inquiries VALUES (?, ?, ?)", run_, position, requests);
  }
}

SqlLedger::QuotaUse SqlLedger::quota_use(const Rate& rate) {
  const Instant start = now() - rate.period;
  std::uint64_t used = 0;
  Duration wait{0};
  for (Rows row = database_.query("SELECT sent, sent + coalesce(took, 0), later_page, bucket, "
                                  "coalesce(points, 1) FROM requests ORDER BY ticket DESC");
       row.next() && Instant(row.integer(0)) >= start - max_flight_time;) {
    if (Instant(row.integer(1)) <= start || !owner_.owns(row.bytes(3))) continue;
    if (!rate.bucket) used += static_cast<std::uint64_t>(row.as<bool>(2) || !rate.later_pages_only);
    if (rate.bucket == QuotaOwner::unmarked(row.bytes(3))) used += row.as<std::uint64_t>(4);
    if (used >= rate.requests && wait == 0s) wait = Instant(row.integer(1)) - start;
  }
  return {used, wait};
}

SqlLedger::Spend SqlLedger::spend() {
  Rows row = database_.query("SELECT count(*), sum(requests), sum(retries) FROM runs");
  row.next();
  return {row.as<std::uint64_t>(0), row.as<std::uint64_t>(1), row.as<std::uint64_t>(2)};
}

}  // namespace wormpath
