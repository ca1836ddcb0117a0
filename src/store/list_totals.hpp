// How many lists and entries the store holds. SQL triggers keep running totals in the table
// `list_totals`, so that a large store need not be counted whenever it is opened.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "store/sqlite.hpp"

namespace wormpath {

struct ListTotals {
  std::array<std::uint64_t, 5> by_state{};  ///< The number of lists in each StoredState.
  std::uint64_t drafts = 0;
  std::uint64_t entries = 0;  ///< Excludes the entries of drafts.
  std::uint64_t draft_entries = 0;

  std::uint64_t all_entries() const { return entries + draft_entries; }
  bool operator==(const ListTotals&) const = default;
};

/// Reads the running totals. Returns nothing if they are missing.
std::optional<ListTotals> stored_totals(Database& database);
/// Counts the lists and drafts themselves, which reads all of them.
ListTotals counted_totals(Database& database);
/// Fills the empty table of running totals by counting.
void initialize_totals(Database& database);

}  // namespace wormpath
