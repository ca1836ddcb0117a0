#pragma once

#include <functional>

#include "routing/knowledge/gateway.hpp"
#include "wormpath/network.hpp"

namespace wormpath {

/// CoreGen, Algorithm 1 of the WormHole paper: extends `core` to `size` nodes. The result depends
/// only on the network, the seed and the random seed, not on stops, node numbers or concurrency.
/// `on_growth` runs after each new member, and ends the work by returning a reason.
CoreReport extend_core(Gateway& gateway, SavedCore& core, std::size_t size,
                       const std::function<Stop()>& on_growth);

inline bool can_join_core(const Knowledge& knowledge, Node node) {
  const auto state = knowledge.lists().state({node});
  return (state == ListState::complete || state == ListState::partial) &&
         knowledge.nodes().is_person(node);
}

}  // namespace wormpath
