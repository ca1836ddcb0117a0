// What must be ruled out before a path, or the lack of one, is an answer. Nothing here spends.
#pragma once

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// A list that must be fetched before the path can be trusted: where lists name nodes that do not
/// exist, or a node on it may be a redirect or no person. Empty if there is none.
std::optional<Query> list_to_verify(const Knowledge& knowledge, std::span<const Node> path);

/// False if an end is gone, or the path leads through a node that it may not.
bool is_passable(const Knowledge& knowledge, std::span<const Node> path);

/// Whether it is a path on the known graph, as that is now.
bool still_holds(Knowledge& knowledge, std::span<const Node> path);

/// Whether a list of the node's own has come, which shows that it exists.
bool was_fetched(const Knowledge& knowledge, Node node);

/// Whether anything that is known shows that the node exists.
bool is_known_to_exist(Knowledge& knowledge, Node node);

}  // namespace wormpath
