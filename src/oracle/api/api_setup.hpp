#pragma once

#include <memory>

#include "endpoint/endpoint.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// The endpoint that the options, the environment and the configuration describe together. Its
/// `limits.rates` are all the limits in force. Touches no store. Throws Error.
std::unique_ptr<Endpoint> make_endpoint(const ApiOptions& options);

std::string store_path(const ApiOptions& options, const Endpoint& endpoint);

/// Where a token is looked for, for messages: "GITHUB_TOKEN or WORMPATH_TOKEN".
std::string token_variables(const EndpointConfig& config);

}  // namespace wormpath
