#include "store/link_table.hpp"

#include <vector>

namespace wormpath {

void LinkTable::put(const LinkFact& link) {
  // A row that covers both directions is first split in two, so that the result for the reverse
  // link is kept.
  std::vector<LinkFact> both;
  visit_rows(
      database_.query(
          "SELECT * FROM links WHERE source = ?1 AND target = ?2 AND returned NOT NULL UNION ALL "
          "SELECT * FROM links WHERE source = ?2 AND target = ?1 AND returned NOT NULL",
          link.from, link.to),
      [&](const LinkFact& old) { both.push_back(old); });
  for (const LinkFact& old : both) write(old, std::nullopt);
  write(link, std::nullopt);
}

void LinkTable::put_both_ways(const LinkFact& link, bool reverse_present) {
  database_.run("DELETE FROM links WHERE source = ? AND target = ?", link.to, link.from);
  write(link, reverse_present);
}

void LinkTable::write(const LinkFact& link, std::optional<bool> reverse_present) {
  database_.run("INSERT OR REPLACE INTO links VALUES (?, ?, ?, ?, ?, ?)", link.from, link.to,
                link.present, link.date.order, link.date.unix_ms, reverse_present);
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
    if (!node_bound_.includes(rows.integer(0)) || !node_bound_.includes(rows.integer(1)))
      database_.fail_damaged("a link names a node that is not in it");
    const LinkFact link{
        rows.as<Node>(0), rows.as<Node>(1), rows.as<bool>(2), {rows.integer(3), rows.integer(4)}};
    visit(link);
    if (const auto reverse_present = rows.maybe<bool>(5))
      visit({link.to, link.from, *reverse_present, link.date});
  }
}

void LinkTable::erase(Node node) {
  database_.run("DELETE FROM links WHERE source = ?1 OR target = ?1", node);
}

}  // namespace wormpath
