#pragma once

#include <span>
#include <vector>

#include "routing/knowledge/known_graph.hpp"

namespace wormpath {

/// A pair whose best known path may not be the shortest.
struct LoosePair {
  Node source;
  Node target;
  std::size_t length;
};

/// The unfetched nodes of an undirected graph, by how many hops fetching each is expected to take
/// off the pairs' paths, the most first.
///
/// An unseen edge u-v shortens a pair if d(s,u) + 1 + d(v,t) is below its length, and is about as
/// likely as the product of the two nodes' unseen degrees. So u is worth its unseen degree times
/// the sum, over pairs and both their ends, of the unseen degree near enough to the other end,
/// where a node counts once for each hop that it would save. `salt` varies the estimate's noise.
std::vector<Node> rank_shortcuts(const KnownGraph& known, std::span<const LoosePair> pairs,
                                 std::uint64_t salt);

}  // namespace wormpath
