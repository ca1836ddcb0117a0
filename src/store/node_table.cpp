#include "store/node_table.hpp"

#include <utility>

#include "text/characters.hpp"

namespace wormpath {

namespace {

/// Reads a row that starts with the columns id, name, out_count, in_count, named_at, counted_at,
/// flags and display_name.
NodeRecord record_in(const Rows& row) {
  return {row.text(0),
          row.text(1),
          {row.maybe<std::uint64_t>(2), row.maybe<std::uint64_t>(3)},
          row.integer(4),
          row.integer(5),
          row.as<std::uint32_t>(6),
          row.is_null(7) ? std::nullopt : std::optional(row.text(7))};
}

bool has_counts(const NodeRecord& record) {
  return record.counts[0] || record.counts[1];
}

// Whether a node is discreet holds until a reply says otherwise, so those two flags need no date.
bool has_dated_flags(const NodeRecord& record) {
  return (record.flags & ~(NodeRecord::is_discreet | NodeRecord::is_not_discreet)) != 0;
}

// A reply that is silent about a property leaves its stored flag as it is.
std::uint32_t merged_flags(std::uint32_t stored, std::uint32_t reported) {
  for (const std::uint32_t property : {NodeRecord::hides_lists | NodeRecord::shows_lists,
                                       NodeRecord::is_discreet | NodeRecord::is_not_discreet}) {
    if ((reported & property) != 0) stored &= ~property;
  }
  return stored | reported;
}

}  // namespace

NodeTable::NodeTable(Store& store, NameRules rules)
    : database_(store.database()),
      without_counts_(database_),
      unique_names_(rules.unique),
      ignore_case_(rules.ignore_case),
      tombstones_(database_) {}

std::optional<Node> NodeTable::number(const std::string& id) {
  constexpr std::size_t max_recent_ids = 250'000;
  if (std::exchange(recent_rollback_count_, database_.rollbacks()) != database_.rollbacks() ||
      recent_nodes_.size() == max_recent_ids) {
    recent_ids_ = {};
    recent_nodes_.clear();
  }
  if (const auto recent = recent_ids_.find(id)) return recent_nodes_[*recent];

  database_.run("INSERT OR IGNORE INTO nodes (id) VALUES (?)", id);
  const auto node =
      database_.changed_rows() == 1 ? static_cast<Node>(database_.last_row_id()) : find_id(id);
  if (node) {
    recent_ids_.intern(id);
    recent_nodes_.push_back(*node);
  }
  return node;
}

std::optional<Node> NodeTable::put(const NodeRecord& record, Timestamp refresh_dates_before) {
  if (is_forgotten(record)) return std::nullopt;
  if (record.name.empty() && !has_counts(record) && record.flags == 0 && !record.display_name)
    return number(record.id);
  std::optional<std::pair<Node, NodeRecord>> old;
  if (Rows row = database_.query("SELECT id, name, out_count, in_count, named_at, counted_at, "
                                 "flags, display_name, node FROM nodes WHERE id = ?",
                                 record.id);
      row.next())
    old.emplace(row.as<Node>(8), record_in(row));
  if (!old) return insert(record);
  update(old->first, old->second, record, refresh_dates_before);
  return old->first;
}

Node NodeTable::insert(const NodeRecord& record) {
  const bool described = has_counts(record) || has_dated_flags(record);
  database_.run(
      "INSERT INTO nodes (id, name, out_count, in_count, named_at, counted_at, flags, "
      "display_name) "
      "VALUES (?, nullif(?, ''), ?, ?, nullif(?, 0), nullif(?, 0), ?, ?)",
      record.id, record.name, record.counts[0], record.counts[1],
      record.name.empty() ? 0 : record.named_at, described ? record.counted_at : 0, record.flags,
      record.display_name);
  const auto node = static_cast<Node>(database_.last_row_id());
  if (!has_counts(record) && database_.in_transaction()) without_counts_.add(node);
  if (!record.name.empty()) rename(node, "", record.name);
  return node;
}

void NodeTable::update(Node node, const NodeRecord& old, const NodeRecord& record,
                       Timestamp refresh_dates_before) {
  const bool counted = has_counts(record);
  const bool renamed = !record.name.empty() && record.name != old.name;
  if (renamed) rename(node, old.name, record.name);
  NodeRecord now = old;
  if (renamed || (!record.name.empty() && old.named_at < refresh_dates_before)) {
    now.name = record.name;
    now.named_at = record.named_at;
  }
  if (counted) {
    now.counts = record.counts;
    without_counts_.remove(node);
  }
  if (record.display_name) now.display_name = record.display_name;
  now.flags = merged_flags(old.flags, record.flags);
  // Counts and flags share one date. A record that has only flags must not make old counts look
  // fresh.
  const bool dates_both = counted || (has_dated_flags(record) && !has_counts(old));
  if (dates_both &&
      (now.counts != old.counts || now.flags != old.flags || old.counted_at < refresh_dates_before))
    now.counted_at = record.counted_at;
  if (now != old) {
    database_.run(
        "UPDATE nodes SET name = nullif(?, ''), named_at = nullif(?, 0), out_count = ?, in_count = "
        "?, "
        "counted_at = nullif(?, 0), flags = ?, display_name = ? WHERE node = ?",
        now.name, now.named_at, now.counts[0], now.counts[1], now.counted_at, now.flags,
        now.display_name, node);
  }
}

// The cached lookups of both names are older than this rename, so they are dropped.
void NodeTable::rename(Node node, const std::string& old_name, const std::string& new_name) {
  if (!unique_names_) return;
  remove_name_from_others(new_name, node);
  database_.run("DELETE FROM lookups WHERE typed IN (?, ?) AND node IS NOT ?", new_name,
                ascii_lowercase(new_name), node);
  if (old_name.empty()) return;
  database_.run("INSERT OR IGNORE INTO former_names VALUES (?, ?)", old_name, node);
  database_.run("INSERT OR IGNORE INTO former_names SELECT typed, node FROM lookups WHERE node = ?",
                node);
  database_.run("DELETE FROM lookups WHERE node = ?", node);
}

void NodeTable::remove_name_from_others(const std::string& name, std::optional<Node> except) {
  std::vector<Node> holders;
  for (Rows row = database_.query("SELECT node FROM nodes WHERE name = ?1 COLLATE NOCASE AND (?2 "
                                  "OR name = ?1) AND node IS NOT ?3",
                                  name, ignore_case_, except);
       row.next();)
    holders.push_back(row.as<Node>(0));
  for (const Node holder : holders) {
    database_.run("INSERT OR IGNORE INTO former_names VALUES (?, ?)", name, holder);
    database_.run("UPDATE nodes SET name = NULL WHERE node = ?", holder);
  }
}

NodeRecord NodeTable::get(Node node) {
  Rows row = database_.query(
      "SELECT id, name, out_count, in_count, named_at, counted_at, flags, display_name FROM nodes "
      "WHERE node = ?",
      node);
  if (!row.next()) database_.fail_damaged("a list names a node that is not in it");
  return record_in(row);
}

std::optional<NodeRecord> NodeTable::get_if_counted(Node node) {
  const Snapshot snapshot(database_);
  if (without_counts_.contains(node)) return std::nullopt;
  NodeRecord record = get(node);
  if (has_counts(record)) return record;
  without_counts_.add(node);
  return std::nullopt;
}

std::optional<Node> NodeTable::find_id(const std::string& id) {
  return database_.number("SELECT node FROM nodes WHERE id = ?", id);
}

std::optional<Node> NodeTable::find_name(const std::string& name) {
  return database_.number(
      "SELECT iif(count(*) = 1, node, NULL) FROM nodes WHERE name = ?1 COLLATE NOCASE AND (?2 OR "
      "name = ?1)",
      name, ignore_case_);
}

std::optional<Node> NodeTable::find_former_name(const std::string& name) {
  return database_.number("SELECT iif(count(*) = 1, node, NULL) FROM former_names WHERE name = ?",
                          name);
}

std::vector<std::string> NodeTable::spellings(Node node) {
  std::vector<std::string> all;
  for (Rows row = database_.query("SELECT id FROM nodes WHERE node = ?1 UNION SELECT name FROM "
                                  "nodes WHERE node = ?1 UNION "
                                  "SELECT name FROM former_names WHERE node = ?1 UNION SELECT "
                                  "typed FROM lookups WHERE node = ?1",
                                  node);
       row.next();) {
    if (!row.is_null(0)) all.push_back(row.text(0));
  }
  return all;
}

bool NodeTable::is_forgotten(const NodeRecord& record) const {
  return tombstones_.contains(Tombstones::Kind::id, record.id) ||
         (unique_names_ && tombstones_.contains(Tombstones::Kind::name, record.name));
}

std::optional<NodeTable::PastLookup> NodeTable::find_lookup(const std::string& typed) {
  Rows row =
      database_.query("SELECT node, fetched_at, obstacle FROM lookups WHERE typed = ?", typed);
  if (!row.next()) return std::nullopt;
  return PastLookup{row.maybe<Node>(0), row.integer(1), row.maybe<ListState>(2)};
}

void NodeTable::put_lookup(const std::string& typed, const PastLookup& lookup) {
  if (unique_names_ && !lookup.obstacle) remove_name_from_others(typed, lookup.node);
  if (tombstones_.contains(Tombstones::Kind::former_name, typed)) return;
  database_.run("INSERT OR REPLACE INTO lookups VALUES (?, ?, ?, ?)", typed, lookup.node,
                lookup.fetched_at, lookup.obstacle);
}

void NodeTable::add_tombstones(const NodeRecord& record) {
  tombstones_.add(Tombstones::Kind::id, record.id);
  if (unique_names_) tombstones_.add(Tombstones::Kind::name, record.name);
}

void NodeTable::erase(Node node) {
  add_tombstones(get(node));
  for (const std::string& spelling : spellings(node)) {
    tombstones_.add(Tombstones::Kind::former_name, spelling);
    database_.run(
        "DELETE FROM lookups WHERE typed = ? COLLATE NOCASE AND (node IS NULL OR node = ?)",
        spelling, node);
  }
  database_.run("DELETE FROM former_names WHERE node = ?", node);
  // Any search may hold the node, or a part of its name as the typed text.
  database_.run("DELETE FROM name_searches");
  database_.run(
      "UPDATE nodes SET id = NULL, name = NULL, out_count = NULL, in_count = NULL, named_at = "
      "NULL, "
      "counted_at = NULL, flags = 0, display_name = NULL WHERE node = ?",
      node);
}

void NodeTable::erase_lookups(const std::string& typed) {
  database_.run("DELETE FROM lookups WHERE typed = ? COLLATE NOCASE", typed);
  database_.run("DELETE FROM former_names WHERE name = ?", typed);
  database_.run("DELETE FROM name_searches");
}

}  // namespace wormpath
