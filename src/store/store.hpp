#pragma once

#include <string>

#include "store/lock_file.hpp"
#include "store/sqlite.hpp"

namespace wormpath {

/// Milliseconds since 1970, as the store keeps the time of a fetch.
using Timestamp = std::int64_t;

struct StoreOptions {
  std::string path;      ///< Empty: in memory.
  std::string endpoint;  ///< The identity of the API that the store must belong to.
  bool moved = false;    ///< The store's API is now known by that identity.
  /// Nothing will be fetched: a missing store is not created, and a read-only one will do.
  bool offline = false;
};

/// An open store file, checked, in the current format and bound to its endpoint. Its tables are
/// reached through the classes beside this one.
class Store {
 public:
  /// Throws Error, leaving the file as it was, if it cannot be used.
  explicit Store(const StoreOptions& options);

  Database& database() { return database_; }
  LockFile& locks() { return locks_; }
  /// Whether the endpoint has ever given a list or a profile.
  bool has_content();
  /// Throws Error unless every page and index of the file is sound. Reads all of it.
  void verify();

  std::optional<std::int64_t> meta_number(std::string_view key);
  std::string meta_text(std::string_view key);
  template <class Value>
  void set_meta(std::string_view key, const Value& value) {
    database_.run("INSERT OR REPLACE INTO meta VALUES (?, ?)", key, value);
  }

 private:
  void prepare_migration(const StoreOptions& options);
  void check_endpoint(const StoreOptions& options);

  Database database_;
  LockFile locks_;
  std::optional<LockFile::Lock> crawl_lock_;
};

}  // namespace wormpath
