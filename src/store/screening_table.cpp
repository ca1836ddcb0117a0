#include "store/screening_table.hpp"

namespace wormpath {

std::optional<ScreeningTable::Row> ScreeningTable::find(Node node, MinimumCounts minimums) {
  Rows row = database_.query(
      "SELECT verdict, out_count, in_count, fetched_at FROM screenings "
      "WHERE node = ? AND min_follows = ? AND min_followers = ?",
      node, minimums[0], minimums[1]);
  if (!row.next()) return std::nullopt;
  if (row.as<std::uint64_t>(0) > static_cast<std::uint64_t>(Screening::Verdict::not_a_person))
    database_.fail_damaged("a screening has an unknown verdict");
  return Row{
      {row.as<Screening::Verdict>(0), {row.maybe<std::uint64_t>(1), row.maybe<std::uint64_t>(2)}},
      row.integer(3)};
}

void ScreeningTable::put(Node node, MinimumCounts minimums, const Row& row) {
  const Screening& screening = row.screening;
  database_.run("INSERT OR REPLACE INTO screenings VALUES (?, ?, ?, ?, ?, ?, ?)", node, minimums[0],
                minimums[1], screening.verdict, screening.counts[0], screening.counts[1],
                row.fetched_at);
}

std::optional<Timestamp> ScreeningTable::found_gone_at(Node node) {
  return database_.number("SELECT max(fetched_at) FROM screenings WHERE node = ? AND verdict = ?",
                          node, Screening::Verdict::gone);
}

}  // namespace wormpath
