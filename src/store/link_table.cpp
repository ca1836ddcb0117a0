#include "store/link_table.hpp"

namespace wormpath {

void LinkTable::put(const LinkFact& link) {
  database_.run("INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?, ?)", link.from, link.to,
                link.present, link.date.order, link.date.unix_ms);
}

void LinkTable::for_each(const Visit& visit) {
  visit_rows(database_.query("SELECT * FROM links"), visit);
}

void LinkTable::for_each_of(Node node, const Visit& visit) {
  visit_rows(
      database_.query(
          "SELECT * FROM links WHERE source = ?1 UNION ALL SELECT * FROM links WHERE target = ?1",
          node),
      visit);
}

void LinkTable::visit_rows(Rows rows, const Visit& visit) {
  while (rows.next()) {
    const std::uint64_t named = std::max(rows.as<std::uint64_t>(0), rows.as<std::uint64_t>(1));
    if (named > highest_node_)
      highest_node_ =
          static_cast<std::uint64_t>(database_.number("SELECT max(node) FROM nodes").value_or(0));
    if (named > highest_node_) database_.fail_damaged("a link names a node that is not in it");
    visit(
        {rows.as<Node>(0), rows.as<Node>(1), rows.as<bool>(2), {rows.integer(3), rows.integer(4)}});
  }
}

void LinkTable::erase(Node node) {
  database_.run("DELETE FROM links WHERE source = ?1 OR target = ?1", node);
}

}  // namespace wormpath
