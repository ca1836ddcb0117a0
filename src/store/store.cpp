#include "store/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "store/file_system.hpp"
#include "store/schema.hpp"
#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

namespace fs = std::filesystem;

void create_private_file(const fs::path& path) {
  std::error_code error;
  if (path.has_parent_path()) fs::create_directories(path.parent_path(), error);
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
  if (descriptor >= 0) {
    close(descriptor);
  } else if (errno != EEXIST) {
    throw Error(ErrorKind::store,
                fmt::format("cannot create the store {}: {}; name another place with $(store)",
                            path.string(),
                            error ? error.message() : std::generic_category().message(errno)));
  }
}

// The mode bits count too: root could write to a file that its owner has marked read-only.
bool may_write(const fs::path& path) {
  constexpr auto write_bits =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  return access(path.c_str(), W_OK) == 0 &&
         (fs::status(path).permissions() & write_bits) != fs::perms::none;
}

/// Returns the first of the store's files, or its folder, that cannot be written, if there is one.
std::optional<fs::path> read_only_part(const fs::path& store) {
  if (!may_write(store)) return store;
  if (!may_write(store.parent_path())) return store.parent_path();
  for (const char* ending : {"-wal", "-shm"}) {
    const std::string side_file = store.string() + ending;
    if (access(side_file.c_str(), W_OK) != 0 && errno != ENOENT) return side_file;
  }
  return std::nullopt;
}

Database open_database(const StoreOptions& options) {
  const fs::path path(options.path);
  std::error_code ignored;
  if (!options.offline && !path.empty() && !fs::exists(path, ignored)) create_private_file(path);
  if (!fs::exists(path, ignored)) return {"", Database::Access::read_write};
  if (!fs::is_regular_file(path)) {
    throw Error(ErrorKind::store,
                fmt::format("the store {} is not a file; give $(store) a file name", options.path));
  }
  if (fs::file_size(path) == 0) {
    if (options.offline) return {"", Database::Access::read_write};
    if (may_write(path))
      fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write, ignored);
  }
  const fs::path real = fs::canonical(path);
  const std::optional<fs::path> read_only = read_only_part(real);
  if (!read_only) return {options.path, Database::Access::read_write};
  if (!options.offline) {
    throw Error(
        ErrorKind::store,
        fmt::format("the store {} or its folder is read-only, so nothing fetched could be kept; "
                    "make {} writable, or use $(offline)",
                    options.path, read_only->string()));
  }
  const std::string log = real.string() + "-wal";
  for (const std::string& file : {real.string(), log}) {
    if (access(file.c_str(), R_OK) != 0 && errno != ENOENT) {
      throw Error(ErrorKind::store,
                  fmt::format("cannot read the store's file {}; check its permissions", file));
    }
  }
  // Reading a write-ahead database creates side files, unless it is known not to be changing.
  return {options.path,
          fs::exists(log) ? Database::Access::read_only : Database::Access::immutable};
}

void warn_of_network_file_system(const StoreOptions& options) {
  if (!options.listeners.on_warning) return;
  const std::string type =
      network_file_system(fs::canonical(options.path).string(), options.mount_table);
  if (type.empty()) return;
  options.listeners.on_warning(
      fmt::format("The store {} is on a network file system ({}), where it can be damaged, above "
                  "all if two machines use it. Name a file on a local disk with --store.",
                  options.path, type));
}

// With synchronous = NORMAL, a commit survives a crash of the process at once, and survives a power
// cut after the next checkpoint. Neither event can damage the file.
void configure(Database& database) {
  database.run_script(
      "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 12000;"
      "PRAGMA journal_size_limit = 67108864; PRAGMA secure_delete = FAST;"
      "PRAGMA temp_store = MEMORY");
}

bool has_draws_or_groups(Database& database) {
  constexpr std::size_t first_format_with_draws = 5;
  return read_format(database) >= first_format_with_draws &&
         database.number(
             "SELECT EXISTS (SELECT 1 FROM draw_probes) OR EXISTS (SELECT 1 FROM draws) "
             "OR EXISTS (SELECT 1 FROM screenings) OR EXISTS (SELECT 1 FROM listed_groups)") == 1;
}

std::string lock_path(const Database& database) {
  return database.path().empty() || !database.writable()
             ? ""
             : fs::canonical(database.path()).string() + "-lock";
}

}  // namespace

Store::Store(const StoreOptions& options)
    : database_(open_database(options)),
      locks_(lock_path(database_)),
      maintenance_(locks_, options.listeners),
      interrupted_(options.listeners.interrupted) {
  if (database_.writable() && !database_.path().empty()) warn_of_network_file_system(options);
  database_.set_busy_policy([this](std::chrono::milliseconds waited) { return on_busy(waited); });
  const std::size_t format = read_format(database_);
  if (format > 0) check_endpoint(options);
  configure(database_);
  if (format == 0) {
    // Small pages are faster here, because a reply changes a few bytes in each of many pages, and
    // every changed page is written twice in full.
    database_.run_script("PRAGMA page_size = 2048");
    database_.use_wal();
    migrate(database_);
  } else if (format < migrations().size()) {
    upgrade(options);
  }
  if (meta_text("endpoint") != options.endpoint && database_.writable()) {
    check_endpoint(options);
    set_meta("endpoint", options.endpoint);
  }
  if (options.offline) return;
  // A larger page cache is slower, because a commit that has rebalanced a B-tree walks through the
  // whole cache.
  database_.run_script("PRAGMA cache_size = -8192");
  database_.use_wal();  // A copy made with VACUUM INTO has lost the setting.
  crawl_lock_ = locks_.try_lock(lock_number::crawling, LockFile::Mode::shared);
  if (!crawl_lock_)
    throw Error(
        ErrorKind::store,
        "another process is running forget on this store; run the command again in a moment");
}

// Earlier releases migrate a store without taking the maintenance lock, so whoever is writing to a
// store that needs an upgrade is assumed to be migrating it.
BusyHandler::Timeout Store::on_busy(std::chrono::milliseconds waited) {
  // A crawl holds its lock for less than this, so an interrupted run still stores its last replies.
  constexpr std::chrono::milliseconds shortest_interrupted_wait(400);
  if (!is_upgrading_ && !maintenance_.is_held_elsewhere()) {
    return waited >= shortest_interrupted_wait && interrupted_ && interrupted_()
               ? BusyHandler::Timeout::expired
               : BusyHandler::Timeout::applies;
  }
  maintenance_.report_wait(waited);
  return BusyHandler::Timeout::suspended;
}

void Store::upgrade(const StoreOptions& options) {
  std::optional<LockFile::Lock> lock = maintenance_.acquire();
  is_upgrading_ = true;
  // The file must not be migrated while an older wormpath is fetching into it, because that one
  // cannot write the new format.
  const bool in_use =
      locks_.held_elsewhere(lock_number::crawling) && read_format(database_) < migrations().size();
  if (in_use && !options.offline) {
    throw Error(ErrorKind::store,
                fmt::format("the store {} needs an upgrade, and an older wormpath is using it; "
                            "stop that one first (it loses nothing), or use $(offline)",
                            options.path));
  }
  if (in_use || !database_.writable()) {
    lock.reset();
    switch_to_copy();
  }
  migrate(database_);
  is_upgrading_ = false;
}

void Store::switch_to_copy() {
  database_.switch_to_copy();
  configure(database_);
}

void Store::check_endpoint(const StoreOptions& options) {
  const std::string owner = meta_text("endpoint");
  if (owner == options.endpoint) return;
  // An empty store is rebound without asking, since it was most likely created with a mistyped
  // address.
  if (!options.moved && (has_content() || has_draws_or_groups(database_))) {
    // A graph has no `moved` option, and its store never fits an API or a function.
    if (owner.starts_with("graph:") || options.endpoint.starts_with("graph:")) {
      throw Error(ErrorKind::store,
                  fmt::format("the store {} belongs to another endpoint or graph, or to other "
                              "settings of this graph; name another file with $(store)",
                              options.path));
    }
    const auto address = [](const std::string& identity) {
      return identity.substr(0, identity.find(' '));
    };
    if (address(owner) == address(options.endpoint)) {
      throw Error(
          ErrorKind::store,
          fmt::format(
              "the store {} was filled under other settings: {}, not {}. If the old settings "
              "were wrong, its lists are wrong too: delete it, or name another file with $(store). "
              "If both settings describe the same lists, add $(moved)",
              options.path, printable(owner), options.endpoint));
    }
    throw Error(
        ErrorKind::store,
        fmt::format("the store {} belongs to another endpoint: {}, not {}. Name another file with "
                    "$(store) or, if this is the same network at a new address, add $(moved)",
                    options.path, printable(address(owner)), address(options.endpoint)));
  }
}

bool Store::has_content() {
  return database_.number(
             "SELECT EXISTS (SELECT 1 FROM lists) OR EXISTS (SELECT 1 FROM draft_pages) "
             "OR EXISTS (SELECT 1 FROM lookups)") == 1;
}

void Store::verify() {
  Rows result = database_.query("PRAGMA integrity_check(1)");
  if (result.next() && result.bytes(0) != "ok") database_.fail_damaged(printable(result.bytes(0)));
}

std::optional<std::int64_t> Store::meta_number(std::string_view key) {
  return database_.number("SELECT value FROM meta WHERE key = ?", key);
}

std::string Store::meta_text(std::string_view key) {
  Rows row = database_.query("SELECT value FROM meta WHERE key = ?", key);
  return row.next() ? row.text(0) : "";
}

}  // namespace wormpath
