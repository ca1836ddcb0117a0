// Checks a call's arguments against the limits that Session states, before any work is done.
#pragma once

#include <cstddef>
#include <string_view>

namespace wormpath {

/// Throws Error if `option` was given more than Session::max_names names.
void check_name_count(std::string_view option, std::size_t count);
/// Throws Error if `count` is more than Session::max_listed_paths.
void check_listed_paths(std::size_t count);

}  // namespace wormpath
