#include "store/sqlite.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include <filesystem>
#include <tuple>
#include <utility>

#include "base/require.hpp"
#include "store/vfs/vfs.hpp"
#include "text/strings.hpp"
#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

std::string error_message(int code, const std::string& path, std::string_view detail) {
  switch (code & 0xff) {
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
    case SQLITE_PROTOCOL:
      return fmt::format(
          "the store {} is locked by another program; close that program's transaction "
          "and run the command again",
          path);
    case SQLITE_FULL:
    case SQLITE_IOERR:
      return fmt::format(
          "the store {} could not be written or read ({}); the disk may be full. What "
          "was stored before is safe: free some space and run the command again",
          path, detail);
    case SQLITE_READONLY:
    case SQLITE_PERM:
    case SQLITE_CANTOPEN:
      return fmt::format(
          "the store {} cannot be opened for writing ({}); check the permissions of the "
          "file and its folder, or use $(offline)",
          path, detail);
    case SQLITE_NOTADB:
      return fmt::format(
          "{} is not a wormpath store (or its start is damaged); it was left as it is. "
          "Name another file with $(store)",
          path);
    case SQLITE_CORRUPT:
      return fmt::format(
          "the store {} is damaged ({}). Restore a copy, or name another file with $(store). "
          "If only its index is damaged, running status with $(verify) repairs it",
          path, detail);
    default:
      return fmt::format(
          "the store {} gave an error ({}); running status with $(verify) checks it for damage",
          path, detail);
  }
}

/// The path is passed as a URI, so that SQLite treats a file named ":memory:" or "file:x" as an
/// ordinary file.
std::string uri_of(const std::string& path, Database::Access access) {
  if (path.empty()) return ":memory:";
  std::string text =
      replace_all(std::filesystem::absolute(path).lexically_normal().string(), "%", "%25");
  text = replace_all(replace_all(text, "?", "%3F"), "#", "%23");
  return "file://" + text + (access == Database::Access::immutable ? "?immutable=1" : "");
}

}  // namespace

bool Rows::next() {
  if (database_.belongs_to_parent()) fail_inherited();
  const int code = sqlite3_step(statement_.get());
  if (code != SQLITE_ROW && code != SQLITE_DONE) database_.check(code);
  return code == SQLITE_ROW;
}

bool Rows::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::int64_t Rows::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

std::string_view Rows::bytes(int column) const {
  const void* data = sqlite3_column_blob(statement_.get(), column);
  return {static_cast<const char*>(data),
          static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Rows::Reset::operator()(sqlite3_stmt* statement) const {
  if (!database->belongs_to_parent()) sqlite3_reset(statement);
}

void Rows::bind(int index, std::nullopt_t) {
  database_.check(sqlite3_bind_null(statement_.get(), index));
}

void Rows::bind(int index, std::int64_t value) {
  database_.check(sqlite3_bind_int64(statement_.get(), index, value));
}

// A null pointer would bind NULL, and an empty view may have one.
void Rows::bind(int index, std::string_view text) {
  database_.check(sqlite3_bind_text64(statement_.get(), index, text.empty() ? "" : text.data(),
                                      text.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Rows::bind(int index, Blob blob) {
  database_.check(sqlite3_bind_blob64(statement_.get(), index,
                                      blob.bytes.empty() ? "" : blob.bytes.data(),
                                      blob.bytes.size(), SQLITE_TRANSIENT));
}

Database::Database(std::string path, Access access) : path_(std::move(path)), access_(access) {
  const int mode = writable() ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY;
  sqlite3* opened = nullptr;
  const int code = sqlite3_open_v2(uri_of(path_, access).c_str(), &opened,
                                   mode | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, store_vfs_name());
  handle_.reset(opened);
  check(code);
  enable_busy_handler();
}

// An inherited database in memory is not closed either, because a thread of the parent may have
// been changing it.
Database::~Database() {
  if (!opened_in_.is_inherited()) return;
  for (auto& [sql, statement] : statements_) std::ignore = statement.release();
  std::ignore = handle_.release();
}

sqlite3* Database::handle() const {
  if (belongs_to_parent()) fail_inherited();
  return handle_.get();
}

void Database::enable_busy_handler() {
  const auto wait = [](void* handler, int attempts) {
    return static_cast<int>(static_cast<BusyHandler*>(handler)->wait(attempts));
  };
  sqlite3_busy_handler(handle(), wait, &busy_handler_);
}

void Database::Close::operator()(sqlite3* handle) const {
  sqlite3_close(handle);
}

void Database::Close::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

sqlite3_stmt* Database::prepared(const char* sql) {
  sqlite3* const connection = handle();
  auto& statement = statements_[sql];
  if (!statement) {
    sqlite3_stmt* fresh = nullptr;
    check(sqlite3_prepare_v3(connection, sql, -1, SQLITE_PREPARE_PERSISTENT, &fresh, nullptr));
    statement.reset(fresh);
  }
  return statement.get();
}

void Database::run_script(const std::string& sql) {
  check(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

// Switching to WAL upgrades a read lock, for which SQLite does not call the busy handler, so this
// function retries by itself.
void Database::use_wal() {
  sqlite3_busy_handler(handle(), nullptr, nullptr);
  int code = SQLITE_OK;
  int attempts = 0;
  do {
    code = sqlite3_exec(handle(), "PRAGMA journal_mode = WAL", nullptr, nullptr, nullptr);
  } while (code == SQLITE_BUSY && busy_handler_.wait(attempts++));
  enable_busy_handler();
  check(code);
}

// The log is synced explicitly, because a checkpoint that is blocked by a reader copies nothing and
// then skips the sync too.
void Database::sync() {
  WORMPATH_REQUIRE(!in_transaction());
  sqlite3_file* log = nullptr;
  sqlite3_file_control(handle(), "main", SQLITE_FCNTL_JOURNAL_POINTER, &log);
  if (log != nullptr && log->pMethods != nullptr)
    check(log->pMethods->xSync(log, SQLITE_SYNC_NORMAL));
  const int code =
      sqlite3_wal_checkpoint_v2(handle(), nullptr, SQLITE_CHECKPOINT_PASSIVE, nullptr, nullptr);
  if (code != SQLITE_BUSY && code != SQLITE_LOCKED) check(code);
}

void Database::switch_to_copy() {
  sqlite3* temporary = nullptr;
  // Without a name, the database is a temporary file.
  const int opened =
      sqlite3_open_v2("", &temporary, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
  std::unique_ptr<sqlite3, Close> copy(temporary);
  check(opened);
  sqlite3_backup* backup = sqlite3_backup_init(temporary, "main", handle(), "main");
  const int copied = backup == nullptr ? SQLITE_ERROR : sqlite3_backup_step(backup, -1);
  sqlite3_backup_finish(backup);
  if (copied != SQLITE_DONE) check(copied);
  statements_.clear();
  handle_ = std::move(copy);
  access_ = Access::read_only;
}

std::int64_t Database::last_row_id() const {
  return sqlite3_last_insert_rowid(handle());
}

int Database::changed_rows() const {
  return sqlite3_changes(handle());
}

bool Database::in_transaction() const {
  return sqlite3_get_autocommit(handle_.get()) == 0;
}

std::uint64_t Database::invalidation_count() {
  if (!is_locked() || !std::exchange(version_is_current_, true)) {
    const std::int64_t version = number("PRAGMA data_version").value_or(0);
    external_writes_ +=
        static_cast<std::uint64_t>(std::exchange(data_version_, version) != version);
  }
  return rollbacks_ + external_writes_;
}

void Database::fail_damaged(std::string_view detail) const {
  throw Error(ErrorKind::store, error_message(SQLITE_CORRUPT, path_, detail));
}

void Database::check(int code) {
  if (code == SQLITE_OK) return;
  busy_handler_.rethrow_failure();
  if (code == SQLITE_NOMEM) throw std::bad_alloc();
  last_failure_ = error_message(code, path_, printable(sqlite3_errmsg(handle())));
  if ((code & 0xff) == SQLITE_CORRUPT) throw CorruptDatabaseError(ErrorKind::store, last_failure_);
  if ((code & 0xff) == SQLITE_BUSY) throw StoreLockedError(ErrorKind::store, last_failure_);
  throw Error(ErrorKind::store, last_failure_);
}

Transaction::Transaction(Database& database, Nested nested)
    : database_(database),
      outermost_(database.depth_ == 0),
      joined_(!outermost_ && nested == Nested::join) {
  if (outermost_) {
    database_.run("BEGIN IMMEDIATE");
    database_.version_is_current_ = false;
  } else {
    require_active();
    if (!joined_) database_.run("SAVEPOINT step");
  }
  ++database_.depth_;
}

Transaction::~Transaction() {
  if (committed_) return;
  --database_.depth_;
  ++database_.rollbacks_;
  if (joined_ || database_.belongs_to_parent() || !database_.in_transaction()) return;
  sqlite3_exec(database_.handle_.get(), outermost_ ? "ROLLBACK" : "ROLLBACK TO step; RELEASE step",
               nullptr, nullptr, nullptr);
}

void Transaction::commit() {
  require_active();
  if (!joined_) database_.run(outermost_ ? "COMMIT" : "RELEASE step");
  committed_ = true;
  --database_.depth_;
}

// After a full disk or an I/O error, SQLite may have rolled back the whole transaction by itself.
void Transaction::require_active() const {
  if (!database_.in_transaction()) throw Error(ErrorKind::store, database_.last_failure_);
}

}  // namespace wormpath
