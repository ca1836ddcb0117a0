// Chooses which of a configuration's [[rules]] may judge a response, for the readers of replies.
#pragma once

#include <vector>

#include "endpoint/config.hpp"
#include "endpoint/json.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// Returns the rules that were written for a response to this question, in their order. `body` is
/// null if the response is not JSON. docs/configuration.md states which rules are left out.
std::vector<ReplyRule> rules_for(const EndpointConfig& config, const Question& question,
                                 const Response& response, const Json* body);

}  // namespace wormpath
