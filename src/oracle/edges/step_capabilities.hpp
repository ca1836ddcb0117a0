// Derives, from an API's configuration, the kinds of step (pages, counts and link tests) that a
// search can ask it for. The real API and its model in memory both take their capabilities from
// here.
#pragma once

#include <cstddef>

#include "endpoint/config.hpp"
#include "wormpath/steps.hpp"

namespace wormpath {

/// Returns what the configuration describes, whether or not the server turns out to support it.
/// `batch_size` is the number of nodes whose lists one request can bring. If it is zero, such
/// requests are left out.
StepCapabilities step_capabilities_of(const EndpointConfig& config, std::size_t batch_size = 0);

/// Whether a link test identifies its nodes by name, so that both names must be checked after it.
bool goes_by_name(const LinkTestConfig& test);

}  // namespace wormpath
