// Reads the description of one node out of a reply's JSON, for the reply reader.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "endpoint/config.hpp"
#include "endpoint/json.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// Whether the value is the empty string.
bool is_blank(const Json& value);
/// Whether the value is a string or a number.
bool could_be_id(const Json& value);
/// Reads a flag in any of the forms that APIs use. Returns false if the value is missing, null,
/// false, 0, "false" or "0".
bool is_set(const Json* value);
bool holds_any(const std::vector<JsonCondition>& conditions, const Json& item);

/// Reads `item` by the pointers of `config.node`, except where `list` overrides them. Returns
/// nothing if the item has no usable id. If an id is too long, it also says so in `problem`.
std::optional<Profile> read_node_profile(const EndpointConfig& config, const ListConfig& list,
                                         const Json& item, std::string& problem);

}  // namespace wormpath
