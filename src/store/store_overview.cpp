#include "store/store_overview.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <filesystem>

#include "store/schema.hpp"
#include "store/sqlite.hpp"
#include "store/state_table.hpp"
#include "store/stored_list.hpp"
#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

/// Members that have gone, or have been merged into another node, no longer count.
std::map<std::string, std::uint64_t> count_core_members(Database& database, std::size_t format) {
  std::map<std::string, std::uint64_t> cores;
  for (Rows row =
           database.query("SELECT reading, node FROM cores WHERE NOT EXISTS "
                          "(SELECT 1 FROM lists WHERE lists.node = cores.node AND state = ?)",
                          static_cast<std::int64_t>(StoredState::gone));
       row.next();) {
    const bool is_merged =
        format >= 2 &&
        database.number("SELECT state FROM node_states WHERE node = ?", row.integer(1)) ==
            static_cast<std::int64_t>(StoredNodeState::Kind::merged);
    if (!is_merged) ++cores[row.text(0)];
  }
  return cores;
}

StoreOverview overview_of(Database& database, const OverviewOptions& options) {
  if (read_format(database) == 0) {
    throw Error(ErrorKind::store,
                fmt::format("{} is empty, and not yet a store; check $(store)", database.path()));
  }
  const Snapshot snapshot(database);
  StoreOverview overview{.format = read_format(database)};
  if (options.verify) {
    Rows result = database.query("PRAGMA integrity_check(1)");
    if (result.next() && result.bytes(0) != "ok") database.fail_damaged(printable(result.bytes(0)));
  }
  if (Rows row = database.query("SELECT value FROM meta WHERE key = 'endpoint'"); row.next())
    overview.endpoint = row.text(0);
  const auto totals = options.count ? std::nullopt : stored_totals(database);
  overview.lists = totals ? *totals : counted_totals(database);
  Rows runs = database.query("SELECT count(*), sum(requests), sum(retries) FROM runs");
  runs.next();
  overview.runs = runs.as<std::uint64_t>(0);
  overview.requests = runs.as<std::uint64_t>(1);
  overview.retries = runs.as<std::uint64_t>(2);
  overview.cores = count_core_members(database, overview.format);
  overview.index_bytes = static_cast<std::uint64_t>(
      database.number("SELECT sum(length(bytes)) FROM core_indexes").value_or(0));
  return overview;
}

}  // namespace

StoreOverview read_overview(const std::string& path, const OverviewOptions& options) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored) || access(path.c_str(), R_OK) != 0) {
    throw Error(ErrorKind::store,
                fmt::format("there is no readable store at {}; check $(store)", path));
  }
  // A read-only connection would leave a log and its index beside the file. So a file without a log
  // is read without locks, and is read again with them if a writer has turned up meanwhile.
  const std::string log = fs::canonical(path).string() + "-wal";
  const fs::file_time_type written = fs::last_write_time(path);
  const auto is_at_rest = [&] {
    return !fs::exists(log, ignored) && fs::last_write_time(path, ignored) == written;
  };
  if (is_at_rest()) {
    try {
      Database database(path, Database::Access::immutable);
      StoreOverview overview = overview_of(database, options);
      if (is_at_rest()) return overview;
    } catch (const Error&) {
      if (is_at_rest()) throw;
    }
  }
  Database database(path, Database::Access::read_only);
  return overview_of(database, options);
}

}  // namespace wormpath
