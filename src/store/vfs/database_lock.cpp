#include "store/vfs/database_lock.hpp"

#include <fcntl.h>
#include <sqlite3.h>

namespace wormpath {
namespace {

// These ranges make up the lock-byte page of SQLite's file format.
constexpr ByteRange pending_byte{0x40000000};
constexpr ByteRange reserved_byte{pending_byte.start + 1};
constexpr ByteRange shared_bytes{pending_byte.start + 2, 510};
constexpr ByteRange writer_bytes{pending_byte.start, 2};
constexpr ByteRange all_lock_bytes{pending_byte.start, 512};

}  // namespace

int sqlite_result(LockResult result, int error) {
  if (result == LockResult::failed) return error;
  return result == LockResult::granted ? SQLITE_OK : SQLITE_BUSY;
}

int DatabaseLock::open(const std::string& path, FileAccess access) {
  return file_.open(path, access == FileAccess::read_write ? O_RDWR : O_RDONLY) ? SQLITE_OK
                                                                                : SQLITE_CANTOPEN;
}

int DatabaseLock::raise_to(int level) {
  if (level <= level_) return SQLITE_OK;
  if (level == SQLITE_LOCK_SHARED) return lock_shared();
  const auto step = [&](ByteRange range, int next_level) {
    const LockResult result = file_.set_lock(LockType::exclusive, range);
    if (result == LockResult::granted) level_ = next_level;
    return sqlite_result(result, SQLITE_IOERR_LOCK);
  };
  if (level == SQLITE_LOCK_RESERVED) return step(reserved_byte, level);
  const int code = step(pending_byte, SQLITE_LOCK_PENDING);
  return code == SQLITE_OK ? step(shared_bytes, SQLITE_LOCK_EXCLUSIVE) : code;
}

// A writer holds the pending byte to keep new readers out while it waits for the others to finish.
int DatabaseLock::lock_shared() {
  LockResult result = file_.set_lock(LockType::shared, pending_byte);
  if (result == LockResult::granted) {
    result = file_.set_lock(LockType::shared, shared_bytes);
    file_.set_lock(LockType::none, pending_byte);
  }
  if (result == LockResult::granted) level_ = SQLITE_LOCK_SHARED;
  return sqlite_result(result, SQLITE_IOERR_LOCK);
}

int DatabaseLock::lower_to(int level) {
  if (level >= level_) return SQLITE_OK;
  const bool keeps_shared = level == SQLITE_LOCK_SHARED;
  if (keeps_shared && file_.set_lock(LockType::shared, shared_bytes) != LockResult::granted)
    return SQLITE_IOERR_RDLOCK;
  level_ = level;
  return sqlite_result(file_.set_lock(LockType::none, keeps_shared ? writer_bytes : all_lock_bytes),
                       SQLITE_IOERR_UNLOCK);
}

int DatabaseLock::check_reserved(int& is_reserved) const {
  const auto other = file_.lock_held_elsewhere(reserved_byte);
  if (!other) return SQLITE_IOERR_CHECKRESERVEDLOCK;
  is_reserved = static_cast<int>(level_ > SQLITE_LOCK_SHARED || *other != LockType::none);
  return SQLITE_OK;
}

}  // namespace wormpath
