#pragma once

#include <span>
#include <vector>

#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// A pair whose best known path may not be the shortest.
struct UnprovenPair {
  Node source;
  Node target;
  std::size_t length;
};

/// Ranks the unfetched nodes of an undirected graph by how many hops fetching each is expected to
/// take off the pairs' paths, best first. The estimate is randomized, and `salt` seeds it.
std::vector<Node> rank_shortcuts(Knowledge& knowledge, std::span<const UnprovenPair> pairs,
                                 std::uint64_t salt);

}  // namespace wormpath
