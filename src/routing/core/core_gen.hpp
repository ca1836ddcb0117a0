#pragma once

#include <functional>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// Runs CoreGen, Algorithm 1 of the WormHole paper, to extend `core` to `size` nodes. The result
/// depends only on the network, the core's first node and the random seed, and not on
/// interruptions, node numbers or concurrency. `on_growth` runs after each new member, and ends the
/// work by returning anything but Stop::none.
///
/// On a directed network it reads only out-lists, so the core consists of the nodes that the
/// members link to most, such as the most followed accounts.
CoreReport extend_core(Gateway& gateway, SavedCore& core, std::size_t size,
                       const std::function<Stop()>& on_growth);

/// Whether the node is a person whose list has been fetched, completely or as far as the oracle
/// allows.
inline bool can_join_core(const Knowledge& knowledge, Node node) {
  const auto state = knowledge.lists().state({node});
  return (state == ListState::complete || state == ListState::partial) &&
         knowledge.nodes().is_person(node);
}

}  // namespace wormpath
