// Opens an input file in whichever format its content has, for `read_graph` and `open_table`.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "formats/graphs/graph_file.hpp"
#include "formats/read_options.hpp"
#include "formats/table.hpp"
#include "formats/tables/workbook.hpp"

namespace wormpath {

/// Either a graph file that has been read, or a table that is ready to be read.
struct OpenedInput {
  std::string name;  ///< What messages call the file.
  std::optional<GraphFile> graph{};
  std::unique_ptr<RowSource> rows{};  ///< It is null if `graph` is set.
  /// If the rows are the edges of a NodeXL workbook, this is that workbook, which lists the nodes.
  std::shared_ptr<const Workbook> nodexl{};
};

/// Opens `path`, where "-" is standard input, or else `options.table`. Throws Error if the file is
/// unreadable or damaged, or if `options.sheet` is set and the file is no workbook.
OpenedInput open_input(const std::string& path, const ReadOptions& options, RowsHold content);

}  // namespace wormpath
