// What a NodeXL workbook says about its graph outside the sheet "Edges".
#pragma once

#include <optional>

#include "formats/tables/sheet_reader.hpp"
#include "formats/tables/workbook.hpp"
#include "graph/id_table.hpp"
#include "graph/node_names.hpp"

namespace wormpath {

/// Whether the sheet is called "Edges", and the workbook has a sheet "Vertices" beside it.
bool is_nodexl_edge_sheet(const Workbook& workbook, const Workbook::Sheet& sheet);

/// Returns the row of headings if the sheet is NodeXL's "Vertices". It begins with "Vertex", and
/// may have a row of group titles above it.
std::optional<SheetRow> nodexl_vertex_header(const Workbook& workbook,
                                             const Workbook::Sheet& sheet);

/// Whether the workbook's settings declare its graph undirected.
bool nodexl_says_undirected(const Workbook& workbook);

/// Adds the nodes in the sheet "Vertices" to `ids`, and returns their labels. It leaves out the
/// cells that could not be an id or a name.
NodeNames add_nodexl_vertices(const Workbook& workbook, IdTable& ids);

}  // namespace wormpath
