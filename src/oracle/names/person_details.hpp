// Turns what the store holds about a node into the description that users are shown.
#pragma once

#include "endpoint/endpoint.hpp"
#include "oracle/cache/freshness.hpp"
#include "store/node_table.hpp"
#include "wormpath/results.hpp"

namespace wormpath {

Person describe_person(const Endpoint& endpoint, Node node, NodeRecord record);

/// Whether the API has a request for the node's profile, and the record lacks something that the
/// profile gives. Counts that are older than `max_age` are lacking.
bool lacks_details(const Endpoint& endpoint, const Freshness& freshness, const NodeRecord& record);

}  // namespace wormpath
