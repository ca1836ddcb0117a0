#pragma once

#include "endpoint/config.hpp"
#include "endpoint/json.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// What a reply's status and body mean: by the first of `rules` that matches, else by HTTP's own
/// conventions. `good` means that the body is worth reading. `body` is null if it is not JSON.
Reply classify(const Response& response, const Json* body, const std::vector<ReplyRule>& rules);

/// Returns the status and the start of the body, for a message. The token is removed.
std::string describe_response(const Response& response, const Credentials& credentials);

}  // namespace wormpath
