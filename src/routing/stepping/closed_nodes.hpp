// The rules for when a node can have no unseen edge. Proofs rely on them, so none is an estimate.
#pragma once

#include <optional>
#include <span>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// Returns the directions of the node's lists, as the API serves them, that determine the query's
/// edges: both under `mutual` and `either`, and else the query's own.
std::span<const Direction> source_lists(const Knowledge& knowledge, Query query);

/// Whether the node is closed, which means that a complete list contains all of its neighbors. That
/// list may contain further nodes, whose edges are unconfirmed.
bool is_closed(const Knowledge& knowledge, Query query);

/// Under `mutual`, either of a node's two lists contains all of its neighbors once it is complete.
/// Returns the shorter such list, or nothing if there is none or edges are not `mutual`.
std::optional<Query> bounding_list(const Knowledge& knowledge, Query query);

/// Whether a search for a lower bound must follow an entry of a list to this node. A listed node
/// that seems gone may only be private, so it counts too.
bool may_enter(const Knowledge& knowledge, Node entry);

}  // namespace wormpath
