#include "store/schema.hpp"

#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <array>
#include <set>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

constexpr std::int64_t application_id = 0x576f726d;  // "Worm"

// docs/store.md describes the tables. Some names need a gloss. A `ticket` is the number of the
// request that brought a fact. A `reading` is a way to read links as edges. `lookups.typed` is a
// name as a user typed it. `allowances.told_at` is the ticket whose reply announced a limit.
// `setbacks` holds recent failures, and `links.returned` says whether the reverse link is present.
constexpr std::string_view format_1 = R"sql(
CREATE TABLE meta (key TEXT PRIMARY KEY, value) WITHOUT ROWID;

CREATE TABLE nodes (
  node INTEGER PRIMARY KEY, id TEXT UNIQUE, name TEXT, out_count INTEGER, in_count INTEGER);
CREATE INDEX nodes_by_name ON nodes (name COLLATE NOCASE) WHERE name IS NOT NULL;
CREATE TABLE lookups (typed TEXT PRIMARY KEY, node INTEGER, fetched_at INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE forgotten (hash INTEGER PRIMARY KEY);

CREATE TABLE lists (
  seq INTEGER PRIMARY KEY, node INTEGER NOT NULL, direction INTEGER NOT NULL, state INTEGER NOT NULL,
  fetched_at INTEGER NOT NULL, pages INTEGER NOT NULL, cursor TEXT, etags TEXT, entries BLOB NOT NULL,
  UNIQUE (node, direction));
CREATE INDEX irregular_lists ON lists (state) WHERE state != 0;
CREATE TABLE draft_pages (
  node INTEGER NOT NULL, direction INTEGER NOT NULL, part INTEGER NOT NULL,
  fetched_at INTEGER NOT NULL, pages INTEGER NOT NULL, items INTEGER NOT NULL,
  flawed INTEGER NOT NULL, restarted INTEGER NOT NULL, cursor TEXT NOT NULL, etag TEXT NOT NULL,
  entries BLOB NOT NULL, PRIMARY KEY (node, direction, part));

CREATE TABLE cores (
  reading TEXT NOT NULL, rank INTEGER NOT NULL, node INTEGER NOT NULL,
  PRIMARY KEY (reading, rank)) WITHOUT ROWID;
CREATE TABLE core_indexes (
  reading TEXT NOT NULL, part INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (reading, part));

CREATE TABLE runs (
  run INTEGER PRIMARY KEY, started_at INTEGER NOT NULL, command TEXT NOT NULL,
  requests INTEGER NOT NULL DEFAULT 0, retries INTEGER NOT NULL DEFAULT 0);
CREATE TABLE inquiries (
  run INTEGER NOT NULL, position INTEGER NOT NULL, requests INTEGER NOT NULL,
  PRIMARY KEY (run, position)) WITHOUT ROWID;
CREATE TABLE requests (
  ticket INTEGER PRIMARY KEY, run INTEGER NOT NULL, sent INTEGER NOT NULL, took INTEGER,
  later_page INTEGER NOT NULL, status INTEGER);
CREATE TABLE allowances (
  bucket TEXT PRIMARY KEY, told_at INTEGER NOT NULL, last_ticket INTEGER NOT NULL,
  expires INTEGER NOT NULL) WITHOUT ROWID;

CREATE VIEW entries (node, direction, neighbor) AS
  WITH RECURSIVE
    places (seq, place, size) AS (
      SELECT seq, 1, length(entries) FROM lists WHERE length(entries) > 0
      UNION ALL SELECT seq, place + 4, size FROM places WHERE place + 4 < size),
    digits (node, direction, h, d) AS (
      SELECT node, direction, hex(substr(entries, place, 4)), '123456789ABCDEF'
      FROM places JOIN lists USING (seq))
  SELECT node, direction,
    (instr(d, substr(h, 1, 1)) << 28) + (instr(d, substr(h, 2, 1)) << 24) +
    (instr(d, substr(h, 3, 1)) << 20) + (instr(d, substr(h, 4, 1)) << 16) +
    (instr(d, substr(h, 5, 1)) << 12) + (instr(d, substr(h, 6, 1)) << 8) +
    (instr(d, substr(h, 7, 1)) << 4) + instr(d, substr(h, 8, 1))
  FROM digits;
)sql";

// This step only adds tables and columns, so it is quick on a store of any size. Rows written in
// format 1 have no ticket.
constexpr std::string_view format_2 = R"sql(
ALTER TABLE nodes ADD COLUMN named_at INTEGER;
ALTER TABLE nodes ADD COLUMN counted_at INTEGER;
ALTER TABLE nodes ADD COLUMN flags INTEGER NOT NULL DEFAULT 0;
CREATE TABLE former_names (
  name TEXT NOT NULL COLLATE NOCASE, node INTEGER NOT NULL, PRIMARY KEY (name, node)) WITHOUT ROWID;
CREATE TABLE node_states (
  node INTEGER PRIMARY KEY, state INTEGER NOT NULL, target INTEGER,
  ticket INTEGER NOT NULL, fetched_at INTEGER NOT NULL);
ALTER TABLE lookups ADD COLUMN obstacle INTEGER;
CREATE INDEX lookups_by_node ON lookups (node) WHERE node IS NOT NULL;

ALTER TABLE lists ADD COLUMN ticket INTEGER;
ALTER TABLE lists ADD COLUMN page_dates BLOB;
ALTER TABLE lists ADD COLUMN total INTEGER;
ALTER TABLE draft_pages ADD COLUMN ticket INTEGER;
ALTER TABLE draft_pages ADD COLUMN total INTEGER;
ALTER TABLE draft_pages ADD COLUMN withheld INTEGER NOT NULL DEFAULT 0;
ALTER TABLE draft_pages ADD COLUMN asked_as INTEGER;
ALTER TABLE draft_pages ADD COLUMN after_gap INTEGER NOT NULL DEFAULT 0;
CREATE TABLE links (
  source INTEGER NOT NULL, target INTEGER NOT NULL, present INTEGER NOT NULL,
  ticket INTEGER NOT NULL, fetched_at INTEGER NOT NULL, PRIMARY KEY (source, target)) WITHOUT ROWID;
CREATE INDEX links_by_target ON links (target);

CREATE TABLE setbacks (
  key INTEGER PRIMARY KEY, failures INTEGER NOT NULL, outcome INTEGER, noted_at INTEGER NOT NULL);
ALTER TABLE requests ADD COLUMN bucket TEXT;
ALTER TABLE requests ADD COLUMN points INTEGER;
)sql";

// This step adds only derived data. The new tables are filled afterwards, by `complete_index`.
// INSERT OR REPLACE fires no delete trigger, so the insert trigger subtracts the replaced list from
// the totals.
constexpr std::string_view format_3 = R"sql(
DROP INDEX IF EXISTS links_by_target;
CREATE INDEX IF NOT EXISTS links_to ON links (target, source, present, ticket, fetched_at);
CREATE TABLE mentions (key INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
CREATE TABLE mention_levels (
  level INTEGER PRIMARY KEY, bytes INTEGER NOT NULL, next_node INTEGER NOT NULL);
CREATE TABLE mention_log (
  position INTEGER PRIMARY KEY, node INTEGER NOT NULL, direction INTEGER NOT NULL,
  entries BLOB NOT NULL, checksum INTEGER NOT NULL);
CREATE TABLE list_totals (state INTEGER PRIMARY KEY, lists INTEGER NOT NULL, entries INTEGER NOT NULL);
CREATE TRIGGER totals_list_added BEFORE INSERT ON lists BEGIN
  UPDATE list_totals SET lists = lists - 1, entries = entries -
    (SELECT length(entries) / 4 FROM lists WHERE node = new.node AND direction = new.direction)
  WHERE state = (SELECT state FROM lists WHERE node = new.node AND direction = new.direction);
  UPDATE list_totals SET lists = lists + 1, entries = entries + length(new.entries) / 4
  WHERE state = new.state;
END;
CREATE TRIGGER totals_list_dropped AFTER DELETE ON lists BEGIN
  UPDATE list_totals SET lists = lists - 1, entries = entries - length(old.entries) / 4
  WHERE state = old.state;
END;
CREATE TRIGGER totals_page_added BEFORE INSERT ON draft_pages
WHEN NOT EXISTS (
  SELECT 1 FROM draft_pages WHERE node = new.node AND direction = new.direction AND part = new.part)
BEGIN
  UPDATE list_totals SET lists = lists + (new.part = 0), entries = entries + length(new.entries) / 4
  WHERE state = 5;
END;
CREATE TRIGGER totals_page_dropped AFTER DELETE ON draft_pages BEGIN
  UPDATE list_totals SET lists = lists - (old.part = 0), entries = entries - length(old.entries) / 4
  WHERE state = 5;
END;
)sql";

// This step lets a test of both directions take one row. The SQL index covers every column, because
// the links to a popular node are scattered over the whole table.
constexpr std::string_view format_4 = R"sql(
ALTER TABLE links ADD COLUMN returned INTEGER;
DROP INDEX IF EXISTS links_to;
CREATE INDEX links_to ON links (target, source, present, ticket, fetched_at, returned);
)sql";

// This step only adds tables and a column, so it is quick on a store of any size. A `draw` is one
// random sample of accounts, and a `group` is a list of people that somebody keeps on the service.
constexpr std::string_view format_5 = R"sql(
ALTER TABLE nodes ADD COLUMN display_name TEXT;
CREATE TABLE name_searches (
  typed TEXT PRIMARY KEY, entries BLOB NOT NULL, fetched_at INTEGER NOT NULL) WITHOUT ROWID;

CREATE TABLE draw_probes (
  seed INTEGER NOT NULL, start INTEGER NOT NULL, accounts INTEGER NOT NULL, last_number INTEGER,
  PRIMARY KEY (seed, start)) WITHOUT ROWID;
CREATE TABLE draws (
  seed INTEGER NOT NULL, position INTEGER NOT NULL, cursor INTEGER, chance INTEGER NOT NULL,
  fetched_at INTEGER NOT NULL, PRIMARY KEY (seed, position)) WITHOUT ROWID;
CREATE TABLE drawn_accounts (
  seed INTEGER NOT NULL, position INTEGER NOT NULL, node INTEGER NOT NULL, rank INTEGER NOT NULL,
  PRIMARY KEY (seed, position, node)) WITHOUT ROWID;
CREATE TABLE screenings (
  node INTEGER NOT NULL, min_follows INTEGER NOT NULL, min_followers INTEGER NOT NULL,
  verdict INTEGER NOT NULL, out_count INTEGER, in_count INTEGER, fetched_at INTEGER NOT NULL,
  PRIMARY KEY (node, min_follows, min_followers)) WITHOUT ROWID;

CREATE TABLE listed_groups (
  address TEXT PRIMARY KEY, list TEXT NOT NULL, title TEXT NOT NULL, cursor TEXT,
  pages INTEGER NOT NULL, items INTEGER NOT NULL, fetched_at INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE group_members (address TEXT NOT NULL, node INTEGER NOT NULL, UNIQUE (address, node));
)sql";

constexpr std::array derived_tables{"mentions", "mention_levels", "mention_log", "list_totals"};
constexpr std::array derived_triggers{"totals_list_added", "totals_list_dropped",
                                      "totals_page_added", "totals_page_dropped"};

void drop_derived_triggers(Database& database) {
  for (const char* name : derived_triggers)
    database.run_script(fmt::format("DROP TRIGGER IF EXISTS {}", name));
}

}  // namespace

std::span<const std::string_view> migrations() {
  static constexpr std::array steps{format_1, format_2, format_3, format_4, format_5};
  return steps;
}

std::size_t read_format(Database& database, std::span<const std::string_view> steps) {
  // This is one statement, so that it cannot see a store that another process has half created.
  Rows row = database.query(
      "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
      "FROM pragma_application_id, pragma_user_version");
  row.next();
  if (row.integer(0) == 0 && row.integer(1) == 0 && row.integer(2) == 0) return 0;
  if (row.integer(0) != application_id || row.integer(1) < 1) {
    throw Error(
        ErrorKind::store,
        fmt::format("{} is another program's database, not a wormpath store; it was left as it "
                    "is. Name another file with $(store)",
                    database.path()));
  }
  const auto format = row.as<std::size_t>(1);
  if (format > steps.size()) {
    throw Error(
        ErrorKind::store,
        fmt::format("the store {} has format {}, newer than this wormpath's {}; it was left as "
                    "it is. Upgrade wormpath",
                    database.path(), format, steps.size()));
  }
  return format;
}

void migrate(Database& database, std::span<const std::string_view> steps) {
  if (read_format(database, steps) == steps.size()) return;
  Transaction transaction(database);
  for (const std::string_view step : steps.subspan(read_format(database, steps))) {
    database.run_script(std::string(step));
  }
  database.run_script(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                  application_id, steps.size()));
  transaction.commit();
}

bool has_derived_tables(Database& database) {
  std::set<std::string> names;
  for (Rows row = database.query("SELECT name FROM sqlite_master"); row.next();)
    names.insert(row.text(0));
  const auto exists = [&](const char* name) { return names.contains(name); };
  return std::ranges::all_of(derived_tables, exists) &&
         std::ranges::all_of(derived_triggers, exists);
}

void recreate_derived_tables(Database& database) {
  drop_derived_triggers(database);
  for (const char* name : derived_tables)
    database.run_script(fmt::format("DROP TABLE IF EXISTS {}", name));
  database.run_script(std::string(format_3));
}

// SQLite cannot drop a table whose pages are corrupt, so the tables are deleted from the schema,
// and VACUUM then frees their pages.
void remove_corrupt_derived_tables(Database& database) {
  Transaction transaction(database);
  drop_derived_triggers(database);
  database.run_script(
      fmt::format("PRAGMA writable_schema = ON; DELETE FROM sqlite_master WHERE name IN ('{}'); "
                  "PRAGMA writable_schema = RESET",
                  fmt::join(derived_tables, "', '")));
  transaction.commit();
  database.run_script("PRAGMA temp_store = FILE; VACUUM; PRAGMA temp_store = MEMORY");
}

}  // namespace wormpath
