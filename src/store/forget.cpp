#include "store/forget.hpp"

#include "store/failure_table.hpp"
#include "store/group_table.hpp"

namespace wormpath {

std::uint64_t erase_node(Tables& tables, Node node) {
  Database& database = tables.store.database();
  database.run_script("PRAGMA secure_delete = ON");
  Transaction transaction(database);
  GroupTable groups(tables.store);
  std::uint64_t mentions = 0;
  for (const Node alias : tables.states.with_aliases(node)) {
    mentions += tables.lists.erase(alias, tables.nodes.spellings(alias));
    for (const std::string& spelling : tables.nodes.spellings(alias)) groups.erase_naming(spelling);
    groups.erase_member(alias);
    database.run("DELETE FROM drawn_accounts WHERE node = ?", alias);
    database.run("DELETE FROM screenings WHERE node = ?", alias);
    tables.states.erase(alias);
    tables.nodes.erase(alias);
    tables.links.erase(alias);
    tables.mentions.erase(alias);
    database.run("DELETE FROM cores WHERE node = ?", alias);
  }
  database.run("DELETE FROM core_indexes");
  transaction.commit();
  return mentions;
}

bool try_purge_deleted_data(Store& store) {
  store.database().run_script("PRAGMA temp_store = FILE; VACUUM");
  return store.database().number("PRAGMA wal_checkpoint(TRUNCATE)") == 0;
}

std::uint64_t forget_node(Tables& tables, std::optional<Node> node, const NodeRecord& typed) {
  const auto exclusive_lock = tables.store.locks().try_lock(lock_number::crawling);
  if (!exclusive_lock) {
    throw Error(ErrorKind::store,
                "a crawl is running on this store and could write the node back; stop it first (it "
                "loses nothing), then run forget again");
  }
  const std::string& text = typed.name.empty() ? typed.id : typed.name;
  Transaction transaction(tables.store.database());
  const std::uint64_t mentions = node ? erase_node(tables, *node) : 0;
  // No node has the number 0, so this only drops the cursors that contain the text.
  if (!node) tables.lists.erase(0, {text});
  if (!node) GroupTable(tables.store).erase_naming(text);
  tables.nodes.add_tombstones(typed);
  tables.nodes.erase_lookups(text);
  save_recent_failures(tables.store, {});
  transaction.commit();
  if (!try_purge_deleted_data(tables.store)) {
    throw Error(ErrorKind::store,
                "the node is erased, but another program is reading the store, so old copies of "
                "its name remain in the file; close that program and run forget again");
  }
  return mentions;
}

}  // namespace wormpath
