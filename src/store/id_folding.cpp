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
  Transaction transaction(database);
  for (const auto& [node, id] : unfolded) {
    const auto holder = database.number("SELECT node FROM nodes WHERE id = ?", id);
    if (!holder) {
      database.run("UPDATE nodes SET name = coalesce(name, id), id = ? WHERE node = ?", id, node);
    } else if (*holder != node) {
      duplicates.emplace_back(node, static_cast<Node>(*holder));
    }
  }
  transaction.commit();
  return duplicates;
}

}  // namespace wormpath
