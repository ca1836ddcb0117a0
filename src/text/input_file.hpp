#pragma once

#include <cstddef>
#include <string>

namespace wormpath {

/// Reads the whole of a small file, such as a configuration. The result is UTF-8 with "\n" line
/// ends and no byte-order mark. Throws Error if the file is unreadable, is not Unicode, or is
/// longer than `max_bytes`.
std::string read_text_file(const std::string& path, std::size_t max_bytes);

}  // namespace wormpath
