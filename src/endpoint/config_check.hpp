// The last step of loading a configuration: the checks that involve more than one key.
#pragma once

#include <string>

#include "endpoint/config.hpp"

namespace wormpath {

/// Throws Error, naming `file`, if keys that are each valid do not work together.
void check_config(const EndpointConfig& config, const std::string& file);

}  // namespace wormpath
