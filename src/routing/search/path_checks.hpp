// Checks that a path, or the absence of one, must pass before it is reported. None of them makes a
// request.
#pragma once

#include "routing/knowledge/knowledge.hpp"
#include "wormpath/router.hpp"

namespace wormpath {

/// Returns a list that must be fetched before the path can be trusted, or nothing if there is none.
/// That is needed if the source's lists may contain nodes that do not exist, or if a node of the
/// path may be a redirect, or a bystander (such as an organization) that paths may not pass
/// through.
std::optional<Query> list_to_verify(const Knowledge& knowledge, std::span<const Node> path);

/// Returns a node within the path that is still unvetted although its list has been fetched.
std::optional<Node> unvettable_node_on(const Knowledge& knowledge, std::span<const Node> path);

/// Makes `ambiguity` the answer's obstacle. `list` is as Answer::ambiguity describes it.
void note_ambiguity(Answer& answer, Ambiguity ambiguity, Query list);

/// Returns false if an end is gone or merged, or if the path passes through a node that is not
/// passable or cannot be vetted.
bool is_passable(const Knowledge& knowledge, std::span<const Node> path);

/// Whether the path is still passable, and all of its edges are still among the known edges.
bool still_holds(Knowledge& knowledge, std::span<const Node> path);

/// Whether one of the node's own lists has been received, which shows that the node exists.
bool was_fetched(const Knowledge& knowledge, Node node);

/// Whether anything that is known shows that the node exists.
bool is_known_to_exist(Knowledge& knowledge, Node node);

}  // namespace wormpath
