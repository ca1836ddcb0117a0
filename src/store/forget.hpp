// Erases all that the store holds about one node, for the `forget` operation.
#pragma once

#include "store/tables.hpp"

namespace wormpath {

/// Erases the ids, names, lists and link tests of a node and its aliases, and removes them from
/// every other list, core, draw and group. Only hashes remain, which keep the node from being
/// stored again. Returns the number of lists that named it.
std::uint64_t erase_node(Tables& tables, Node node);

/// Rewrites the file and empties its write-ahead log, since erased text can linger in both. Returns
/// false if another connection is reading, so that the log could not be emptied.
bool try_purge_deleted_data(Store& store);

/// Erases a node and then purges the deleted data from the file. `typed` holds the name or id that
/// the user gave, and `node` is empty if the store does not know it. Returns the number of lists
/// that named the node. Throws Error if another process has the store open for fetching.
std::uint64_t forget_node(Tables& tables, std::optional<Node> node, const NodeRecord& typed);

}  // namespace wormpath
