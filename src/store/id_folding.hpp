// Helps with a store that holds one node under several spellings of its id.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "store/store.hpp"

namespace wormpath {

/// Replaces each stored id that has capitals by `fold(id)`, and keeps the old spelling as the
/// node's name. If two nodes would get one id, the one that has a list gets it, and they are
/// returned as a pair for the caller to merge the first into the second. A read-only store is first
/// replaced by a private copy.
std::vector<std::pair<Node, Node>> fold_stored_ids(
    Store& store, const std::function<std::string(const std::string&)>& fold);

/// Returns every node with its id.
std::vector<std::pair<Node, std::string>> stored_ids(Store& store);

/// Whether the store has either of the node's lists, in any state.
bool has_stored_list(Store& store, Node node);

}  // namespace wormpath
