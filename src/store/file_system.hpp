// Recognizes network file systems, so that Store can warn about them. A write-ahead log needs
// memory that all of its users share, which processes on different machines do not have.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Returns the type of the file system that holds `path`, such as "nfs4", if it is a network file
/// system, and "" otherwise. `path` must be canonical, and `mount_table` names a file in the format
/// of /proc/self/mounts.
std::string network_file_system(std::string_view path, const std::string& mount_table);

}  // namespace wormpath
