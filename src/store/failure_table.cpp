#include "store/failure_table.hpp"

namespace wormpath {

RecentFailureMap load_recent_failures(Store& store, Timestamp since) {
  RecentFailureMap failures;
  for (Rows row = store.database().query("SELECT * FROM setbacks WHERE noted_at >= ?", since);
       row.next();) {
    failures[row.as<std::uint64_t>(0)] = {row.as<int>(1), row.maybe<ListState>(2), row.integer(3)};
  }
  return failures;
}

void save_recent_failures(Store& store, const RecentFailureMap& failures) {
  Database& database = store.database();
  if (failures.empty() && !database.number("SELECT 1 FROM setbacks")) return;
  Transaction transaction(database);
  database.run("DELETE FROM setbacks");
  for (const auto& [key, failure] : failures) {
    database.run("INSERT INTO setbacks VALUES (?, ?, ?, ?)", key, failure.failures, failure.outcome,
                 failure.noted_at);
  }
  transaction.commit();
}

}  // namespace wormpath
