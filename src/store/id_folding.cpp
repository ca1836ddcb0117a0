#include "store/id_folding.hpp"

namespace wormpath {

std::vector<std::pair<Node, Node>> fold_stored_ids(
    Store& store, const std::function<std::string(const std::string&)>& fold) {
  Database& database = store.database();
  std::vector<std::pair<Node, std::string>> unfolded;
  for (Rows row = database.query("SELECT node, id FROM nodes WHERE id != lower(id)"); row.next();) {
    if (std::string id = fold(row.text(1)); id != row.text(1))
      unfolded.emplace_back(row.as<Node>(0), std::move(id));
  }
  std::vector<std::pair<Node, Node>> duplicates;
  if (unfolded.empty()) return duplicates;
  if (!database.writable()) store.switch_to_copy();
  Transaction transaction(database);
  const auto give_id = [&](Node node, const std::string& id) {
    database.run("UPDATE nodes SET name = coalesce(name, id), id = ? WHERE node = ?", id, node);
  };
  for (const auto& [node, id] : unfolded) {
    const auto holder = database.number("SELECT node FROM nodes WHERE id = ?", id);
    if (!holder) {
      give_id(node, id);
    } else if (has_stored_list(store, node) &&
               !has_stored_list(store, static_cast<Node>(*holder)) &&
               !database.number("SELECT 1 FROM node_states WHERE node = ?", node)) {
      // The two swap ids. The holder gets a placeholder meanwhile, since ids must be unique.
      database.run("UPDATE nodes SET id = '' WHERE node = ?", *holder);
      std::string spelling;
      for (Rows row = database.query("SELECT id FROM nodes WHERE node = ?", node); row.next();)
        spelling = row.text(0);
      give_id(node, id);
      database.run("UPDATE nodes SET id = ? WHERE node = ?", spelling, *holder);
    }
  }
  // Who holds an id is settled only now, since a later spelling can take it over.
  for (Rows row = database.query("SELECT node, id FROM nodes WHERE id != lower(id)"); row.next();) {
    const auto holder = database.number("SELECT node FROM nodes WHERE id = ?", fold(row.text(1)));
    if (holder && *holder != row.as<Node>(0))
      duplicates.emplace_back(row.as<Node>(0), static_cast<Node>(*holder));
  }
  transaction.commit();
  return duplicates;
}

std::vector<std::pair<Node, std::string>> stored_ids(Store& store) {
  std::vector<std::pair<Node, std::string>> ids;
  for (Rows row = store.database().query("SELECT node, id FROM nodes"); row.next();)
    ids.emplace_back(row.as<Node>(0), row.text(1));
  return ids;
}

bool has_stored_list(Store& store, Node node) {
  return store.database().number("SELECT 1 FROM lists WHERE node = ?", node).has_value();
}

}  // namespace wormpath
