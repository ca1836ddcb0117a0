#include "store/draw_table.hpp"

namespace wormpath {

std::vector<DrawProbe> DrawTable::probes(std::uint64_t seed) {
  std::vector<DrawProbe> probes;
  for (Rows row = database_.query(
           "SELECT start, accounts, last_number FROM draw_probes WHERE seed = ? ORDER BY start",
           seed);
       row.next();) {
    probes.push_back(
        {row.as<std::uint64_t>(0), row.as<std::uint64_t>(1), row.maybe<std::uint64_t>(2)});
  }
  return probes;
}

void DrawTable::add_probe(std::uint64_t seed, const DrawProbe& probe) {
  database_.run("INSERT OR IGNORE INTO draw_probes VALUES (?, ?, ?, ?)", seed, probe.start,
                probe.accounts, probe.last_number);
}

std::optional<DrawProgress> DrawTable::progress(DrawKey draw) {
  Rows row = database_.query("SELECT cursor, chance FROM draws WHERE seed = ? AND position = ?",
                             draw.seed, draw.position);
  if (!row.next()) return std::nullopt;
  return DrawProgress{row.maybe<std::uint64_t>(0), row.as<std::uint32_t>(1)};
}

bool DrawTable::is_finished(DrawKey draw) {
  const std::optional<DrawProgress> stored = progress(draw);
  return stored && !stored->cursor;
}

void DrawTable::set_progress(DrawKey draw, const DrawProgress& progress, Timestamp now) {
  database_.run("INSERT OR REPLACE INTO draws VALUES (?, ?, ?, ?, ?)", draw.seed, draw.position,
                progress.cursor, progress.chance, now);
}

void DrawTable::add_account(DrawKey draw, Node node, std::uint64_t rank) {
  database_.run("INSERT OR IGNORE INTO drawn_accounts VALUES (?, ?, ?, ?)", draw.seed,
                draw.position, node, rank);
}

void DrawTable::remove_account(DrawKey draw, const std::string& id) {
  database_.run(
      "DELETE FROM drawn_accounts WHERE seed = ? AND position = ? "
      "AND node = (SELECT node FROM nodes WHERE id = ?)",
      draw.seed, draw.position, id);
}

// Ties are broken by id, because the numbers of nodes depend on what else the store holds.
std::vector<Node> DrawTable::accounts(DrawKey draw, std::uint64_t size) {
  std::vector<Node> nodes;
  for (Rows row = database_.query("SELECT node FROM drawn_accounts JOIN nodes USING (node) "
                                  "WHERE seed = ? AND position = ? AND rank < ? ORDER BY rank, id",
                                  draw.seed, draw.position, size * rank_parts);
       row.next();)
    nodes.push_back(row.as<Node>(0));
  return nodes;
}

}  // namespace wormpath
