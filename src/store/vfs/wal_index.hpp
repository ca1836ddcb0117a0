#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "store/lockable_file.hpp"
#include "store/vfs/database_lock.hpp"

namespace wormpath {

/// One connection's view of the index of the write-ahead log, for the store's VFS. The index is the
/// -shm file, which all connections map into memory and lock as SQLite's "WAL-mode File Format"
/// describes. The functions return SQLite result codes.
///
/// It differs from SQLite's own VFS in two ways:
///
/// - The write lock and the checkpoint lock are always taken together. Up to version 3.51.2, SQLite
///   can lose commits if one connection restarts the log while another begins a checkpoint (the
///   "WAL-reset bug"). Holding both locks keeps out other programs' writes and checkpoints too.
/// - A read-only connection that cannot share an index builds a private one from the log.
class WalIndex {
 public:
  enum class Growth { forbidden, allowed };

  WalIndex(std::string database_path, FileAccess access)
      : database_path_(std::move(database_path)), access_(access) {}

  /// Sets `address` to the numbered region of `size` bytes. It is set to null if the region does
  /// not exist and may not be added.
  int map(std::size_t region, std::size_t size, Growth growth, void volatile*& address);
  /// Locks or unlocks `count` of the index's numbered locks, without waiting.
  int set_lock(LockType type, unsigned first, unsigned count);
  /// Deletes the file, which SQLite asks of the last connection to close.
  void remove_file() const;

 private:
  enum class Backing { unopened, writable_file, read_only_file, private_memory };
  struct Unmap {
    std::size_t length;
    void operator()(void* start) const;
  };
  struct Region {
    std::unique_ptr<void, Unmap> mapping;
    char* start;
  };

  std::string path() const { return database_path_ + "-shm"; }
  int open();
  bool open_writable_file();
  int join_other_connections();
  int add_region(std::size_t size, Growth growth);

  std::string database_path_;
  FileAccess access_;
  Backing backing_ = Backing::unopened;
  LockableFile file_;
  std::vector<Region> regions_;
  unsigned held_writer_locks_ =
      0;  ///< Has a bit for the write lock and one for the checkpoint lock.
};

}  // namespace wormpath
