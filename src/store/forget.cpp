#include "store/forget.hpp"

namespace wormpath {

std::uint64_t forget_node(Store& store, NodeTable& nodes, ListTable& lists,
                          std::optional<Node> node, const NodeRecord& typed) {
  const auto alone = store.locks().try_lock(lock_number::crawling);
  if (!alone) {
    throw Error(ErrorKind::store, 
        "a crawl is running on this store and could write the node back; stop it first (it "
        "loses nothing), then run forget again");
  }
  Database& database = store.database();
  const auto keep_out = [&](const NodeRecord& record) {
    for (const std::int64_t hash : nodes.tombstones_of(record))
      database.run("INSERT OR IGNORE INTO forgotten VALUES (?)", hash);
  };
  database.run_script("PRAGMA secure_delete = ON");
  std::uint64_t mentions = 0;
  Transaction transaction(database);
  keep_out(typed);
  database.run("DELETE FROM lookups WHERE typed = ? OR node = ?",
               typed.name.empty() ? typed.id : typed.name, node);
  if (node) {
    keep_out(nodes.get(*node));
    mentions = lists.erase(*node);
    database.run("DELETE FROM cores WHERE node = ?", *node);
    database.run("DELETE FROM core_indexes");
    // The row stays, so that its number is never given to another node.
    database.run(
        "UPDATE nodes SET id = NULL, name = NULL, out_count = NULL, in_count = NULL WHERE node = ?",
        *node);
  }
  transaction.commit();
  // Old copies of the text may linger in free pages and in the log.
  database.run_script("PRAGMA temp_store = FILE; VACUUM");
  if (database.number("PRAGMA wal_checkpoint(TRUNCATE)") != 0) {
    throw Error(ErrorKind::store, 
        "the node is erased, but another program is reading the store, so old copies of its name "
        "remain in the file; close that program and run forget again");
  }
  return mentions;
}

}  // namespace wormpath
