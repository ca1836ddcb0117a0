// The first step of reading any response: deciding whether it is a success, or which kind of
// failure.
#pragma once

#include "endpoint/config.hpp"
#include "endpoint/json.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// Classifies a response by the first of `rules` that matches or, if none does, by HTTP's
/// conventions. The kind `good` means only that the body is worth reading. `body` is null if the
/// response is not JSON.
Reply classify(const Response& response, const Json* body, const std::vector<ReplyRule>& rules);

/// Returns the status and the start of the body, for a message. The token is removed.
std::string describe_response(const Response& response, const Credentials& credentials);

}  // namespace wormpath
