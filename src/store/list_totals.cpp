#include "store/list_totals.hpp"

#include <algorithm>
#include <utility>

#include "store/schema.hpp"

namespace wormpath {
namespace {

/// The value of `state` for the row of `list_totals` that counts drafts.
constexpr std::size_t drafts_state = 5;

/// The numbers of lists and of entries, for each state.
using Sums = std::array<std::pair<std::uint64_t, std::uint64_t>, drafts_state + 1>;

/// Adds up rows that each hold a state, a number of lists and a number of entries.
Sums sum_up(Rows rows) {
  Sums sums{};
  while (rows.next()) {
    auto& [lists, entries] = sums[std::min(rows.as<std::size_t>(0), drafts_state)];
    lists += rows.as<std::uint64_t>(1);
    entries += rows.as<std::uint64_t>(2);
  }
  return sums;
}

ListTotals totals_of(const Sums& sums) {
  ListTotals totals{.drafts = sums.back().first, .draft_entries = sums.back().second};
  for (std::size_t state = 0; state < drafts_state; ++state) {
    totals.by_state[state] = sums[state].first;
    totals.entries += sums[state].second;
  }
  return totals;
}

// The rows are added up in C++, because GROUP BY would make SQLite sort the lists with their blobs.
constexpr const char* count_totals =
    "SELECT state, 1, length(entries) / 4 FROM lists "
    "UNION ALL SELECT 5, sum(part = 0), sum(length(entries) / 4) FROM draft_pages";

}  // namespace

std::optional<ListTotals> stored_totals(Database& database) {
  if (!has_derived_tables(database) ||
      database.number("SELECT count(*) FROM list_totals") != std::ssize(Sums()))
    return std::nullopt;
  return totals_of(sum_up(database.query("SELECT * FROM list_totals")));
}

ListTotals counted_totals(Database& database) {
  return totals_of(sum_up(database.query(count_totals)));
}

void initialize_totals(Database& database) {
  const Sums sums = sum_up(database.query(count_totals));
  for (std::size_t state = 0; state < sums.size(); ++state)
    database.run("INSERT INTO list_totals VALUES (?, ?, ?)", state, sums[state].first,
                 sums[state].second);
}

}  // namespace wormpath
