// Opens an input file as a Table, in whichever format it has.
#pragma once

#include <string>

#include "formats/delimited_rows.hpp"
#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

/// Opens `path`, where "-" is standard input, or else `options.table`. The rows of a graph file
/// are its edges or its nodes, as `content` says. Throws Error if the file is unreadable.
Table open_table(const std::string& path, const ReadOptions& options, RowsHold content);

}  // namespace wormpath
