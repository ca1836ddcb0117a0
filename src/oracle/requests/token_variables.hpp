#pragma once

#include <string>

#include "endpoint/config.hpp"

namespace wormpath {

/// The environment variable that holds the token, unless the API's own variable is set.
inline constexpr const char* default_token_variable = "WORMPATH_TOKEN";

/// Names the variables in which a token is looked for, as in "GITHUB_TOKEN or WORMPATH_TOKEN".
inline std::string token_variables(const EndpointConfig& config) {
  return (config.auth.variable.empty() ? "" : config.auth.variable + " or ") +
         default_token_variable;
}

}  // namespace wormpath
