// What the page is told about the network as a whole, and about the requests that are left.
#pragma once

#include <string>

#include "web/http/json.hpp"
#include "wormpath/results.hpp"

namespace wormpath::web {

/// Describes what is left of the budget and the quota.
Json allowance_json(const Remaining& remaining);

/// Describes the source, the choices that it offers and the server's limits. `graph_name` is the
/// name of the graph's file without its folder, or "" for an API.
Json status_json(const SourceAbilities& source, const std::string& graph_name);

}  // namespace wormpath::web
