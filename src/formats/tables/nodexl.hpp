// What a NodeXL workbook says about its graph outside the sheet "Edges".
#pragma once

#include <string>
#include <vector>

#include "formats/tables/workbook.hpp"

namespace wormpath {

/// Whether the sheet is called "Edges", and the workbook has a sheet "Vertices" beside it.
bool is_nodexl_edge_sheet(const Workbook& workbook, const Workbook::Sheet& sheet);

/// Whether the workbook's settings declare its graph undirected.
bool nodexl_says_undirected(const Workbook& workbook);

/// A node that a file lists apart from its table of links.
struct ListedNode {
  std::string id;
  std::string label;
};

/// Reads the columns "Vertex" and "Label" of the sheet "Vertices". It leaves out the cells that
/// could not be an id or a name.
std::vector<ListedNode> read_nodexl_vertices(const Workbook& workbook);

}  // namespace wormpath
