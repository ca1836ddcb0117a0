#include "store/setback_table.hpp"

namespace wormpath {

SetbackMap load_setbacks(Store& store, Timestamp since) {
  SetbackMap setbacks;
  for (Rows row = store.database().query("SELECT * FROM setbacks WHERE noted_at >= ?", since);
       row.next();) {
    setbacks[row.as<std::uint64_t>(0)] = {row.as<int>(1), row.maybe<ListState>(2), row.integer(3)};
  }
  return setbacks;
}

void save_setbacks(Store& store, const SetbackMap& setbacks) {
  Database& database = store.database();
  if (setbacks.empty() && !database.number("SELECT 1 FROM setbacks")) return;
  Transaction transaction(database);
  database.run("DELETE FROM setbacks");
  for (const auto& [key, setback] : setbacks) {
    database.run("INSERT INTO setbacks VALUES (?, ?, ?, ?)", key, setback.failures, setback.outcome,
                 setback.noted_at);
  }
  transaction.commit();
}

}  // namespace wormpath
