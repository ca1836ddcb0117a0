// Reads lists of names, such as the nodes to avoid or the people to find paths among.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "formats/edge_list.hpp"

namespace wormpath {

/// Reads one name a line, or the column of names from a table such as an account export. Keeps
/// their order and duplicates. "-" is standard input. Throws Error, naming the file and line,
/// also as soon as it has read more than `max_names`.
std::vector<std::string> read_names(const std::string& path, const ReadOptions& options = {},
                                    std::size_t max_names = SIZE_MAX);

}  // namespace wormpath
