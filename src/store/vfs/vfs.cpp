#include "store/vfs/vfs.hpp"

#include <sqlite3.h>

#include <array>
#include <cstddef>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "base/fork.hpp"
#include "store/vfs/database_lock.hpp"
#include "store/vfs/wal_index.hpp"

namespace wormpath {
namespace {

sqlite3_vfs* unix_vfs = nullptr;

/// An open database file.
struct VfsFile {
  explicit VfsFile(const char* name)
      : path(name), unix_memory(static_cast<std::size_t>(unix_vfs->szOsFile)) {}
  ~VfsFile() {
    if (unix_file()->pMethods != nullptr) unix_file()->pMethods->xClose(unix_file());
  }
  VfsFile(const VfsFile&) = delete;
  VfsFile& operator=(const VfsFile&) = delete;

  /// Returns the file as SQLite's own VFS has opened it. No lock is ever taken through it.
  sqlite3_file* unix_file() { return reinterpret_cast<sqlite3_file*>(unix_memory.data()); }

  std::string path;
  std::vector<std::byte> unix_memory;
  FileAccess access = FileAccess::read_only;
  DatabaseLock lock;
  std::optional<WalIndex> wal_index;
};

/// What the VFS keeps in the memory that SQLite provides for a database file.
struct VfsHandle {
  sqlite3_file base;
  VfsFile* file;
};

VfsFile& file_of(sqlite3_file* handle) {
  return *reinterpret_cast<VfsHandle*>(handle)->file;
}

/// Passes a call on to the same method of SQLite's own VFS.
template <auto Method, class... Arguments>
int delegate(sqlite3_file* handle, Arguments... arguments) {
  sqlite3_file* file = file_of(handle).unix_file();
  return (file->pMethods->*Method)(file, arguments...);
}

int close_file(sqlite3_file* handle) {
  delete &file_of(handle);
  return SQLITE_OK;
}

int map_index(sqlite3_file* handle, int region, int size, int may_grow,
              void volatile** address) try {
  VfsFile& file = file_of(handle);
  if (!file.wal_index) file.wal_index.emplace(file.path, file.access);
  return file.wal_index->map(
      static_cast<std::size_t>(region), static_cast<std::size_t>(size),
      may_grow != 0 ? WalIndex::Growth::allowed : WalIndex::Growth::forbidden, *address);
} catch (const std::bad_alloc&) {
  return SQLITE_IOERR_NOMEM;
}

int lock_index(sqlite3_file* handle, int first, int count, int flags) {
  std::optional<WalIndex>& index = file_of(handle).wal_index;
  if (!index) return SQLITE_IOERR_SHMLOCK;
  const LockType type = (flags & SQLITE_SHM_UNLOCK) != 0   ? LockType::none
                        : (flags & SQLITE_SHM_SHARED) != 0 ? LockType::shared
                                                           : LockType::exclusive;
  return index->set_lock(type, static_cast<unsigned>(first), static_cast<unsigned>(count));
}

int unmap_index(sqlite3_file* handle, int should_delete) {
  std::optional<WalIndex>& index = file_of(handle).wal_index;
  if (index && should_delete != 0) index->remove_file();
  index.reset();
  return SQLITE_OK;
}

constexpr sqlite3_io_methods vfs_file_methods{
    .iVersion = 2,
    .xClose = close_file,
    .xRead = delegate<&sqlite3_io_methods::xRead>,
    .xWrite = delegate<&sqlite3_io_methods::xWrite>,
    .xTruncate = delegate<&sqlite3_io_methods::xTruncate>,
    .xSync = delegate<&sqlite3_io_methods::xSync>,
    .xFileSize = delegate<&sqlite3_io_methods::xFileSize>,
    .xLock = [](sqlite3_file* handle, int level) { return file_of(handle).lock.raise_to(level); },
    .xUnlock = [](sqlite3_file* handle, int level) { return file_of(handle).lock.lower_to(level); },
    .xCheckReservedLock = [](sqlite3_file* handle,
                             int* result) { return file_of(handle).lock.check_reserved(*result); },
    .xFileControl = delegate<&sqlite3_io_methods::xFileControl>,
    .xSectorSize = delegate<&sqlite3_io_methods::xSectorSize>,
    .xDeviceCharacteristics = delegate<&sqlite3_io_methods::xDeviceCharacteristics>,
    .xShmMap = map_index,
    .xShmLock = lock_index,
    .xShmBarrier = [](sqlite3_file*) { __sync_synchronize(); },
    .xShmUnmap = unmap_index,
    .xFetch = nullptr,
    .xUnfetch = nullptr};

// Logs, journals and temporary files are never locked, so SQLite's own VFS handles them entirely.
int open_file(sqlite3_vfs* /*vfs*/, const char* name, sqlite3_file* handle, int flags,
              int* granted_flags) try {
  if ((flags & SQLITE_OPEN_MAIN_DB) == 0 || name == nullptr)
    return unix_vfs->xOpen(unix_vfs, name, handle, flags, granted_flags);
  handle->pMethods = nullptr;
  auto file = std::make_unique<VfsFile>(name);
  int granted = 0;
  int code = unix_vfs->xOpen(unix_vfs, name, file->unix_file(), flags, &granted);
  if ((granted & SQLITE_OPEN_READWRITE) != 0) file->access = FileAccess::read_write;
  if (code == SQLITE_OK) code = file->lock.open(name, file->access);
  if (code != SQLITE_OK) return code;
  if (granted_flags != nullptr) *granted_flags = granted;
  *reinterpret_cast<VfsHandle*>(handle) = {{&vfs_file_methods}, file.release()};
  return SQLITE_OK;
} catch (const std::bad_alloc&) {
  return SQLITE_NOMEM;
}

// SQLite holds these process-wide mutexes for moments, for example in every allocation. They are
// held across a fork, so that the child does not inherit one that another thread has locked.
constexpr std::array global_mutexes{SQLITE_MUTEX_STATIC_MAIN, SQLITE_MUTEX_STATIC_MEM,
                                    SQLITE_MUTEX_STATIC_OPEN, SQLITE_MUTEX_STATIC_PRNG,
                                    SQLITE_MUTEX_STATIC_LRU,  SQLITE_MUTEX_STATIC_PMEM,
                                    SQLITE_MUTEX_STATIC_VFS1};

void unlock_first_global_mutexes(std::size_t count) {
  while (count > 0) sqlite3_mutex_leave(sqlite3_mutex_alloc(global_mutexes[--count]));
}

void unlock_global_mutexes() {
  unlock_first_global_mutexes(global_mutexes.size());
}

// SQLite does not document a lock order, so this function never waits while it holds a mutex.
void lock_global_mutexes() {
  for (std::size_t held = 0; held < global_mutexes.size();) {
    if (sqlite3_mutex_try(sqlite3_mutex_alloc(global_mutexes[held])) == SQLITE_OK) {
      ++held;
    } else {
      unlock_first_global_mutexes(held);
      held = 0;
      std::this_thread::yield();
    }
  }
}

const char* register_vfs() {
  unix_vfs = sqlite3_vfs_find("unix");
  if (unix_vfs == nullptr) throw std::bad_alloc();  // SQLite could not initialize itself.
  static sqlite3_vfs vfs = *unix_vfs;
  vfs.zName = "wormpath";
  vfs.xOpen = open_file;
  sqlite3_vfs_register(&vfs, 0);
  add_fork_hooks({lock_global_mutexes, unlock_global_mutexes, unlock_global_mutexes});
  return vfs.zName;
}

}  // namespace

const char* store_vfs_name() {
  const ForkBlocker blocker;
  static const char* const name = register_vfs();
  return name;
}

}  // namespace wormpath
