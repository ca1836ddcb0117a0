// The stages of a planned batch on an undirected network.
#pragma once

#include "routing/planning/campaign.hpp"

namespace wormpath {

/// Fetches the nodes that the most lists name, for as long as their lists keep naming new ends of
/// pairs more cheaply than fetching those ends would. Returns how many lists it fetched.
std::size_t grow_hubs(Campaign& campaign);

/// Gives each pair some path, by growing the smaller of its two components.
void connect_pairs(Campaign& campaign);

/// Spends about `requests` on the nodes that are likeliest to shorten paths.
void fetch_shortcuts(Campaign& campaign, std::uint64_t requests, std::uint64_t salt);

}  // namespace wormpath
