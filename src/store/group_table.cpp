#include "store/group_table.hpp"

namespace wormpath {

std::optional<StoredGroup> GroupTable::find(const std::string& address) {
  Rows row = database_.query(
      "SELECT list, title, cursor, pages, items, fetched_at FROM listed_groups WHERE address = ?",
      address);
  if (!row.next()) return std::nullopt;
  return StoredGroup{row.text(0),
                     row.text(1),
                     row.is_null(2) ? std::nullopt : std::optional(row.text(2)),
                     row.as<std::uint32_t>(3),
                     row.as<std::uint64_t>(4),
                     row.integer(5)};
}

void GroupTable::put(const std::string& address, const StoredGroup& group) {
  database_.run("INSERT OR REPLACE INTO listed_groups VALUES (?, ?, ?, ?, ?, ?, ?)", address,
                group.list, group.title, group.cursor, group.pages, group.items, group.fetched_at);
}

std::vector<Node> GroupTable::members(const std::string& address) {
  std::vector<Node> nodes;
  for (Rows row = database_.query("SELECT node FROM group_members JOIN nodes USING (node) "
                                  "WHERE address = ? ORDER BY group_members.rowid",
                                  address);
       row.next();)
    nodes.push_back(row.as<Node>(0));
  return nodes;
}

bool GroupTable::try_add_member(const std::string& address, Node node) {
  database_.run("INSERT OR IGNORE INTO group_members VALUES (?, ?)", address, node);
  return database_.changed_rows() == 1;
}

void GroupTable::clear_members(const std::string& address) {
  database_.run("DELETE FROM group_members WHERE address = ?", address);
}

void GroupTable::erase_naming(const std::string& text) {
  database_.run(
      "DELETE FROM listed_groups WHERE instr(lower(address || ' ' || list || ' ' || "
      "coalesce(cursor, '')), lower(?))",
      text);
  database_.run(
      "DELETE FROM group_members WHERE address NOT IN (SELECT address FROM listed_groups)");
}

void GroupTable::erase_member(Node node) {
  database_.run("DELETE FROM group_members WHERE node = ?", node);
}

}  // namespace wormpath
