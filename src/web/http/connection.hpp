// Speaks HTTP on one connection of the page's server.
#pragma once

#include <functional>

#include "loopback/listener.hpp"
#include "web/http/message.hpp"

namespace wormpath::web {

/// Answers a request. It may throw Refusal, and is called on many threads at once.
using Handler = std::function<Reply(const Request&)>;

/// Answers requests until the client hangs up, stays silent for long or sends a request that is not
/// read to its end. Every reply gets the security headers.
void serve_connection(const loopback::Socket& socket, const Handler& handler);

}  // namespace wormpath::web
