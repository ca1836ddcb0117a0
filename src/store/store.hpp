#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "store/lock_file.hpp"
#include "store/maintenance_lock.hpp"
#include "store/sqlite.hpp"

namespace wormpath {

/// Milliseconds since 1970, as the store keeps the time of a fetch.
using Timestamp = std::int64_t;

struct StoreOptions {
  std::string path;      ///< If it is empty, the store is in memory.
  std::string endpoint;  ///< The identity of the API that the store must belong to.
  bool moved = false;  ///< Whether to accept a store of another endpoint, and bind it to this one.
  /// Whether nothing will be fetched. If so, a missing store is not created, and a read-only one is
  /// accepted.
  bool offline = false;
  StoreListeners listeners{};
  /// The file that lists the mounted file systems. Only tests change it.
  std::string mount_table = "/proc/self/mounts";
};

/// An open store: the SQLite file that caches what one API has sent. Opening it checks that it
/// belongs to that API, and migrates it to the current format. The table classes in this folder
/// read and write its contents.
class Store {
 public:
  /// Throws Error, leaving the file as it was, if the store cannot be used.
  explicit Store(const StoreOptions& options);

  Database& database() { return database_; }
  LockFile& locks() { return locks_; }
  MaintenanceLock& maintenance() { return maintenance_; }
  /// Replaces the open file by a temporary copy of it, which may be changed. Changes are not kept.
  void switch_to_copy();
  /// Whether the store holds any list, draft or lookup.
  bool has_content();
  /// Reads the whole file, and throws Error if SQLite finds any damage.
  void verify();

  /// The `meta` functions read and write single settings. A missing one reads as empty.
  std::optional<std::int64_t> meta_number(std::string_view key);
  std::string meta_text(std::string_view key);
  template <class Value>
  void set_meta(std::string_view key, const Value& value) {
    database_.run("INSERT OR REPLACE INTO meta VALUES (?, ?)", key, value);
  }

 private:
  BusyHandler::Timeout on_busy(std::chrono::milliseconds waited);
  void upgrade(const StoreOptions& options);
  void check_endpoint(const StoreOptions& options);

  Database database_;
  LockFile locks_;
  MaintenanceLock maintenance_;
  std::function<bool()> interrupted_;
  bool is_upgrading_ = false;
  std::optional<LockFile::Lock> crawl_lock_;
};

}  // namespace wormpath
