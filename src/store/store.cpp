#include "store/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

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
  if (may_write(real) && may_write(real.parent_path()))
    return {options.path, Database::Access::read_write};
  if (!options.offline) {
    throw Error(
        ErrorKind::store,
        fmt::format("the store {} or its folder is read-only, so nothing fetched could be kept; "
                    "make it writable, or use $(offline)",
                    options.path));
  }
  // Reading a write-ahead database creates side files, unless it is known not to be changing.
  return {options.path, fs::exists(real.string() + "-wal") ? Database::Access::read_only
                                                           : Database::Access::immutable};
}

std::string lock_path(const Database& database) {
  return database.path().empty() || !database.writable()
             ? ""
             : fs::canonical(database.path()).string() + "-lock";
}

}  // namespace

Store::Store(const StoreOptions& options)
    : database_(open_database(options)), locks_(lock_path(database_)) {
  const std::size_t format = read_format(database_);
  if (format > 0) check_endpoint(options);
  if (format > 0 && format < migrations().size()) prepare_migration(options);
  // With synchronous = NORMAL, a commit survives a crash of the process at once, and survives a
  // power cut after the next checkpoint. Neither event can damage the file.
  database_.run_script(
      "PRAGMA synchronous = NORMAL; PRAGMA wal_autocheckpoint = 12000;"
      "PRAGMA journal_size_limit = 67108864; PRAGMA secure_delete = FAST; PRAGMA temp_store = "
      "MEMORY");
  if (format == 0) {
    // Small pages are faster here, because a reply changes a few bytes in each of many pages, and
    // every changed page is written twice in full.
    database_.run_script("PRAGMA page_size = 2048");
    database_.use_wal();
  }
  migrate(database_);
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

// The file must not be migrated while an older wormpath is fetching into it, because that one
// cannot write the new format.
void Store::prepare_migration(const StoreOptions& options) {
  const bool in_use =
      locks_.held_elsewhere(lock_number::crawling) && read_format(database_) < migrations().size();
  if (in_use && !options.offline) {
    throw Error(ErrorKind::store,
                fmt::format("the store {} needs an upgrade, and an older wormpath is using it; "
                            "stop that one first (it loses nothing), or use $(offline)",
                            options.path));
  }
  if (in_use || !database_.writable()) database_.switch_to_copy();
}

void Store::check_endpoint(const StoreOptions& options) {
  const std::string owner = meta_text("endpoint");
  if (owner == options.endpoint) return;
  // An empty store is rebound without asking, since it was most likely created with a mistyped
  // address.
  if (!options.moved && has_content()) {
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
