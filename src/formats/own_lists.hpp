// Reads a table that wormpath wrote as the input of a batch, with the ids that it records.
#pragma once

#include <cstddef>
#include <string_view>

#include "formats/own_table.hpp"
#include "formats/read_options.hpp"
#include "wormpath/batch_input.hpp"

namespace wormpath {

/// Returns a pair for each edge of an export, or for each answer. Throws Error.
BatchInput read_own_pairs(OwnTable& table, const ReadOptions& options, OtherColumns others);

/// Returns each different node of the table, or else every cell of the column that `options` names.
/// Throws Error, also as soon as it has read more than `max_names`.
BatchInput read_own_names(OwnTable& table, const ReadOptions& options, OtherColumns others,
                          std::size_t max_names);

/// Whether an export shows that a node's id is an API's id. An export from a graph or a function
/// has no names of its own and may have logins as its ids, which an API must still look up.
bool is_exported_api_id(std::string_view id, std::string_view name);

}  // namespace wormpath
