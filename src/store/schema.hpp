#pragma once

#include <span>
#include <string_view>

#include "store/sqlite.hpp"

namespace wormpath {

/// Step n takes a store from format n to n + 1; an empty file has format 0. A released step never
/// changes: a new format is a new step, and tests/store/kept/ gains a store in it.
std::span<const std::string_view> migrations();

/// The file's format. Only reads. Throws Error if it is not a store, or is newer than `steps`.
std::size_t read_format(Database& database, std::span<const std::string_view> steps = migrations());

/// Applies the missing steps, all or none.
void migrate(Database& database, std::span<const std::string_view> steps = migrations());

/// The tables that hold nothing but what can be worked out from the lists, with their triggers.
bool has_derived_tables(Database& database);
/// Leaves them empty.
void recreate_derived_tables(Database& database);
/// Rewrites the file without them, for when their pages are damaged.
void remove_corrupt_derived_tables(Database& database);

}  // namespace wormpath
