#pragma once

#include "endpoint/config.hpp"
#include "endpoint/json.hpp"
#include "endpoint/reply.hpp"

namespace wormpath {

/// What a reply's status and body mean: by the first of `rules` that matches, else by HTTP's own
/// conventions. `good` means that the body is worth reading. `body` is null if it is not JSON.
Reply classify(const Response& response, const Json* body, const std::vector<ReplyRule>& rules);

}  // namespace wormpath
