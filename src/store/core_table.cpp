#include "store/core_table.hpp"

#include <algorithm>

namespace wormpath {

SavedCore CoreTable::load_core() {
  SavedCore core{.random_seed =
                     static_cast<std::uint64_t>(store_.meta_number(seed_key()).value_or(0))};
  for (Rows row = store_.database().query("SELECT node FROM cores WHERE reading = ? AND node "
                                          "BETWEEN 1 AND (SELECT max(node) FROM nodes) "
                                          "ORDER BY rank",
                                          reading_);
       row.next();) {
    core.members.push_back(row.as<Node>(0));
  }
  return core;
}

void CoreTable::save_core(const SavedCore& core) {
  Database& database = store_.database();
  if (!database.writable()) return;
  Transaction transaction(database);
  const SavedCore old = load_core();
  const bool extends = old.random_seed == core.random_seed &&
                       std::ranges::mismatch(old.members, core.members).in1 == old.members.end();
  if (!extends) database.run("DELETE FROM cores WHERE reading = ?", reading_);
  // Ranks have gaps where members have been forgotten.
  std::int64_t rank =
      database.number("SELECT max(rank) FROM cores WHERE reading = ?", reading_).value_or(0);
  for (const Node member : std::span(core.members).subspan(extends ? old.members.size() : 0)) {
    database.run("INSERT INTO cores VALUES (?, ?, ?)", reading_, ++rank, member);
  }
  database.run("DELETE FROM core_indexes WHERE reading = ?", reading_);
  store_.set_meta(seed_key(), core.random_seed);
  transaction.commit();
}

std::string CoreTable::load_index() {
  std::string bytes;
  for (Rows row = store_.database().query(
           "SELECT bytes FROM core_indexes WHERE reading = ? ORDER BY part", reading_);
       row.next();) {
    bytes += row.bytes(0);
  }
  return bytes;
}

void CoreTable::save_index(std::string_view bytes) {
  // SQLite limits one value to a gigabyte, so the index is stored in parts.
  constexpr std::size_t part_bytes = std::size_t{16} << 20;
  Database& database = store_.database();
  if (!database.writable()) return;
  Transaction transaction(database);
  database.run("DELETE FROM core_indexes WHERE reading = ?", reading_);
  for (std::size_t part = 0; part * part_bytes < bytes.size(); ++part) {
    database.run("INSERT INTO core_indexes VALUES (?, ?, ?)", reading_, part,
                 Blob{bytes.substr(part * part_bytes, part_bytes)});
  }
  transaction.commit();
}

std::uint64_t CoreTable::index_bytes() {
  return store_.database()
      .number("SELECT sum(length(bytes)) FROM core_indexes WHERE reading = ?", reading_)
      .value_or(0);
}

}  // namespace wormpath
