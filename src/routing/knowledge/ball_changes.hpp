// Searches that keep a ball between inquiries use this to find out how much of it still holds.
#pragma once

#include <cstdint>

#include "routing/knowledge/ball.hpp"
#include "routing/knowledge/knowledge.hpp"

namespace wormpath {

/// Returns the greatest depth up to which a ball over the known edges is still a complete
/// breadth-first search tree, now that the query's node may have gained edges.
std::uint32_t depth_unaffected_by(Knowledge& knowledge, const Ball& ball, Query changed);

}  // namespace wormpath
