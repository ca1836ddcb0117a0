// Turns ApiOptions and the environment into an Endpoint, which builds an API's requests and reads
// its replies, and the path of its store.
#pragma once

#include <memory>
#include <string>

#include "endpoint/endpoint.hpp"
#include "oracle/requests/token_variables.hpp"
#include "wormpath/sources.hpp"

namespace wormpath {

/// Returns the endpoint that the options, the environment and the configuration describe together.
/// Its `limits.rates` holds every rate limit in force. Opens no store. Throws Error if an option, a
/// variable or the configuration is unusable.
std::unique_ptr<Endpoint> make_endpoint(const ApiOptions& options);

/// Returns `options.store`, or else the default file for this API and address.
std::string store_path(const ApiOptions& options, const Endpoint& endpoint);

}  // namespace wormpath
