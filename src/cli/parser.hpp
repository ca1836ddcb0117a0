#pragma once

#include <optional>

#include "cli/settings.hpp"

namespace wormpath::cli {

/// Parses the arguments. If they ask for help or the version, this prints that and returns nothing.
/// Throws Error for bad usage.
std::optional<Settings> parse_command_line(int argc, char** argv);

}  // namespace wormpath::cli
