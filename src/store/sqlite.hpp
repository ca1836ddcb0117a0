// A thin RAII wrapper around SQLite, used by all of the store's tables. Every failure becomes an
// Error that tells the user what to do.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>

#include "base/fork.hpp"
#include "store/busy_handler.hpp"
#include "wormpath/types.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace wormpath {

class Database;

/// The Error that is thrown when SQLite reports that the file is corrupt.
class CorruptDatabaseError : public Error {
 public:
  using Error::Error;
};

/// The Error that is thrown when a wait for another connection's lock has timed out, or has been
/// interrupted.
class StoreLockedError : public Error {
 public:
  using Error::Error;
};

/// Marks bytes that are to be bound as a BLOB, not as text.
struct Blob {
  std::string_view bytes;
};

/// A running statement, which is reset on destruction. The view that `bytes` returns is valid until
/// the next row.
class Rows {
 public:
  Rows(Database& database, sqlite3_stmt* statement)
      : database_(database), statement_(statement, Reset{&database}) {}

  /// Moves to the next row, and returns false if there is none.
  bool next();
  bool is_null(int column) const;
  std::int64_t integer(int column) const;
  std::string_view bytes(int column) const;
  std::string text(int column) const { return std::string(bytes(column)); }
  template <class Number>
  Number as(int column) const {
    return static_cast<Number>(integer(column));
  }
  /// Returns nothing if the column is NULL.
  template <class Number>
  std::optional<Number> maybe(int column) const {
    return is_null(column) ? std::nullopt : std::optional(as<Number>(column));
  }

 private:
  friend class Database;
  struct Reset {
    const Database* database;
    void operator()(sqlite3_stmt* statement) const;
  };

  void bind(int index, std::nullopt_t);
  void bind(int index, std::int64_t value);
  void bind(int index, std::string_view text);
  void bind(int index, Blob blob);
  template <class Value>
  requires std::is_integral_v<Value> || std::is_enum_v<Value>
  void bind(int index, Value value) { bind(index, static_cast<std::int64_t>(value)); }
  template <class Value>
  void bind(int index, const std::optional<Value>& value) {
    value ? bind(index, *value) : bind(index, std::nullopt);
  }

  Database& database_;
  std::unique_ptr<sqlite3_stmt, Reset> statement_;
};

/// One SQLite connection, with a cache of prepared statements. It is not thread-safe.
///
/// SQLite forbids a forked child to use or close a connection to a file. In a child, using one
/// therefore throws Error, and destroying it leaves SQLite's objects alone.
class Database {
 public:
  /// `immutable` is read-only and takes no locks, so nobody may change the file meanwhile.
  enum class Access { read_write, read_only, immutable };

  /// Opens the file, but never creates it. An empty path gives a database in memory.
  Database(std::string path, Access access);
  ~Database();
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;

  /// Sets which waits for another connection's lock have no timeout.
  void set_busy_policy(BusyHandler::Policy policy) { busy_handler_.set_policy(std::move(policy)); }

  /// `sql` must be a literal: statements are prepared once, and found again by its address.
  /// Values are always bound, never spliced into the text.
  template <class... Values>
  Rows query(const char* sql, const Values&... values) {
    Rows rows(*this, prepared(sql));
    [[maybe_unused]] int index = 0;
    (rows.bind(++index, values), ...);
    return rows;
  }
  template <class... Values>
  void run(const char* sql, const Values&... values) {
    for (Rows rows = query(sql, values...); rows.next();) {
    }
  }
  /// Returns the first column of the first row, or nothing if there is no row or it is NULL.
  template <class... Values>
  std::optional<std::int64_t> number(const char* sql, const Values&... values) {
    Rows rows = query(sql, values...);
    return rows.next() ? rows.maybe<std::int64_t>(0) : std::nullopt;
  }
  void run_script(const std::string& sql);
  /// Switches to write-ahead logging, waiting for other processes that are doing the same.
  void use_wal();
  /// Syncs the write-ahead log to disk, and checkpoints as much of it as readers allow.
  void sync();
  /// Continues with a private temporary copy, which can be migrated even if the file cannot be
  /// changed. `writable()` is false from then on.
  void switch_to_copy();

  std::int64_t last_row_id() const;
  int changed_rows() const;
  bool in_transaction() const;
  /// Increases with every rollback, after which anything cached from the database may be wrong.
  std::uint64_t rollbacks() const { return rollbacks_; }
  /// Increases with every rollback, and whenever another connection has written. Within a Snapshot
  /// or Transaction, only the first call runs a query.
  std::uint64_t invalidation_count();
  bool writable() const { return access_ == Access::read_write; }
  const std::string& path() const { return path_; }
  [[noreturn]] void fail_damaged(std::string_view detail) const;

 private:
  friend class Rows;
  friend class Snapshot;
  friend class Transaction;
  struct Close {
    void operator()(sqlite3* handle) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  bool belongs_to_parent() const { return !path_.empty() && opened_in_.is_inherited(); }
  /// Returns the connection. Throws Error if it belongs to the parent process.
  sqlite3* handle() const;
  void enable_busy_handler();
  sqlite3_stmt* prepared(const char* sql);
  void check(int code);
  bool is_locked() const { return snapshots_ > 0 || depth_ > 0; }

  std::string path_;
  Access access_;
  ProcessStamp opened_in_;
  BusyHandler busy_handler_;
  std::unique_ptr<sqlite3, Close> handle_;
  std::unordered_map<const char*, std::unique_ptr<sqlite3_stmt, Close>> statements_;
  std::string last_failure_;
  int depth_ = 0;
  int snapshots_ = 0;
  std::uint64_t rollbacks_ = 0;
  std::uint64_t external_writes_ = 0;
  std::int64_t data_version_ = 0;
  bool version_is_current_ = false;  ///< Whether `data_version_` was read under the present lock.
};

/// A read transaction. While it lives, reads see one state of the file and take no further locks,
/// which makes many small reads twice as fast. Nothing may be written meanwhile.
class Snapshot {
 public:
  explicit Snapshot(Database& database) : database_(database) {
    if (!database.is_locked()) {
      open_.emplace(database.query("SELECT 1 FROM meta")).next();
      database.version_is_current_ = false;
    }
    ++database.snapshots_;
  }
  ~Snapshot() { --database_.snapshots_; }
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;

 private:
  Database& database_;
  /// SQLite holds its read lock for as long as this statement is unfinished.
  std::optional<Rows> open_;
};

/// A write transaction or, within another Transaction, a savepoint. It is rolled back on
/// destruction unless it was committed.
class Transaction {
 public:
  /// `join` makes the work part of the enclosing transaction without a savepoint. That is faster,
  /// but the work cannot be rolled back separately, so any part of it must be safe to keep.
  enum class Nested { savepoint, join };

  explicit Transaction(Database& database, Nested nested = Nested::savepoint);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  void require_active() const;

  Database& database_;
  bool outermost_;
  bool joined_;
  bool committed_ = false;
};

}  // namespace wormpath
