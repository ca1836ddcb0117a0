// The store's SQL schema, and the migrations between its formats.
#pragma once

#include <span>
#include <string_view>

#include "store/sqlite.hpp"

namespace wormpath {

/// Returns the SQL scripts that migrate a store. Step n takes it from format n to n + 1, and an
/// empty file has format 0. A released step must never change: a new format needs a new step, and a
/// sample store in tests/store/kept/.
std::span<const std::string_view> migrations();

/// Returns the file's format without changing the file. Throws Error if it is not a store, or is
/// newer than `steps`.
std::size_t read_format(Database& database, std::span<const std::string_view> steps = migrations());

/// Applies all missing steps in one transaction. That blocks other writers, and can take many
/// seconds on a store with millions of link tests, whose SQL index some steps rebuild.
void migrate(Database& database, std::span<const std::string_view> steps = migrations());

/// Whether all derived tables and their triggers exist. The derived tables hold the MentionIndex
/// and the running totals, which can be rebuilt from the lists.
bool has_derived_tables(Database& database);
/// Drops the derived tables and creates them again, empty.
void recreate_derived_tables(Database& database);
/// Rewrites the file without the derived tables. It works even if their pages are too corrupt for
/// DROP TABLE.
void remove_corrupt_derived_tables(Database& database);

}  // namespace wormpath
