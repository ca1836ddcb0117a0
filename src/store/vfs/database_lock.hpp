#pragma once

#include <string>

#include "store/lockable_file.hpp"

namespace wormpath {

enum class FileAccess { read_write, read_only };

/// Converts the result of locking to an SQLite result code. `error` stands for a failure.
int sqlite_result(LockResult result, int error);

/// One connection's lock on a database file, for the store's VFS. It has SQLite's five levels, and
/// locks the same bytes as SQLite's own VFS, so other programs can share the file. Levels are
/// SQLITE_LOCK_ constants, and the functions return SQLite result codes.
class DatabaseLock {
 public:
  int open(const std::string& path, FileAccess access);
  int raise_to(int level);
  int lower_to(int level);
  /// Sets `is_reserved` to whether any connection is writing with a rollback journal.
  int check_reserved(int& is_reserved) const;

 private:
  int lock_shared();

  LockableFile file_;
  int level_ = 0;
};

}  // namespace wormpath
