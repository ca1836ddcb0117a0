// Translates flags into the options of a Session and its calls, reading the files that they name.
// Every function throws Error for flags that do not go together.
#pragma once

#include "cli/console.hpp"
#include "cli/settings.hpp"
#include "wormpath/input.hpp"
#include "wormpath/session.hpp"

namespace wormpath::cli {

/// Checks that the flags name exactly one data source (--api or --graph), and that the other flags
/// suit that kind of source.
void check_source_flags(const Settings& settings);

/// Returns the source and the memory limits. The caller adds the callbacks.
SessionOptions session_options(const Settings& settings);

/// Returns the layout of the command's main input file, with notices going to the console.
FileLayout file_layout(const Settings& settings, Console& console);

/// Returns the names of --avoid and --avoid-file.
Avoidance avoidance(const Settings& settings, Console& console);

CoreRequest core_request(const Settings& settings);

/// Returns the routing flags that `path` and `batch` share.
PathCall path_call(const Settings& settings, Console& console);

}  // namespace wormpath::cli
