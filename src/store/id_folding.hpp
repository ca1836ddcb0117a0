// Brings the ids in a store into the one spelling that is used for an API whose ids ignore case.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "store/store.hpp"

namespace wormpath {

/// Replaces each stored id that has capitals by `fold(id)`, and keeps the old spelling as the
/// node's name. If another node has that id already, both are left as they are and returned as a
/// pair, for the caller to merge the first into the second.
std::vector<std::pair<Node, Node>> fold_stored_ids(
    Store& store, const std::function<std::string(const std::string&)>& fold);

}  // namespace wormpath
