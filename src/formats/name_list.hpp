#pragma once

#include <string>
#include <vector>

#include "formats/edge_list.hpp"

namespace wormpath {

/// Reads one name a line, or the column of names from a table such as an account export. Keeps
/// order and repeats. "-" is standard input. Throws Error, naming the file and line.
std::vector<std::string> read_names(const std::string& path, const ReadOptions& options = {});

}  // namespace wormpath
