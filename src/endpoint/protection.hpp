// Recognizes a bot protection or firewall that answers in the place of the API. Requester checks
// every response for one first, so that no rule can turn its page into a fact about a node.
#pragma once

#include <optional>

#include "endpoint/reply.hpp"
#include "http/message.hpp"

namespace wormpath {

/// Returns nothing if the response seems to come from the API itself. Any other response gives a
/// failure of the whole request, whose `problem` names the protection. Its kind is `rate_limited`
/// if the response names a time to come back, and `transient` if not.
std::optional<Reply> read_interception(const Response& response);

}  // namespace wormpath
