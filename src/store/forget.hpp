#pragma once

#include "store/tables.hpp"

namespace wormpath {

/// Erases a node and its aliases: ids, every name, lists and links. It is taken out of every other
/// list and core, and only hashes remain, by which it is kept out. Returns how many lists named it.
std::uint64_t erase_node(Tables& tables, Node node);

/// Rewrites the file, in whose free pages and log erased text may linger. Returns false if a
/// reader keeps that from being complete.
bool scrub(Store& store);

/// Both, for a name or id that the user gave in `typed`; `node` is empty if the store has not met
/// it yet. Throws Error beside a crawl.
std::uint64_t forget_node(Tables& tables, std::optional<Node> node, const NodeRecord& typed);

}  // namespace wormpath
