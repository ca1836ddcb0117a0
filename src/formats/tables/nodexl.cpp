#include "formats/tables/nodexl.hpp"

#include <cstddef>
#include <optional>
#include <string_view>

#include "formats/tables/sheet_reader.hpp"
#include "graph/id_table.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Returns the column of the first cell that has this text, which is given in lower case.
std::optional<std::size_t> column_with(const SheetRow& row, std::string_view text) {
  for (const SheetCell& cell : row.cells) {
    if (ascii_lowercase(cell.text()) == text) return cell.column;
  }
  return std::nullopt;
}

std::string name_in(const SheetRow& row, std::optional<std::size_t> column) {
  for (const SheetCell& cell : row.cells) {
    if (cell.column == column && cell.flaw == SheetCell::Flaw::none &&
        cell.text().size() <= max_id_bytes && !has_control_character(cell.text())) {
      return std::string(cell.text());
    }
  }
  return "";
}

}  // namespace

bool is_nodexl_edge_sheet(const Workbook& workbook, const Workbook::Sheet& sheet) {
  return workbook.find_sheet("Edges") == &sheet && workbook.find_sheet("Vertices") != nullptr;
}

bool nodexl_says_undirected(const Workbook& workbook) {
  // The hidden sheet has the current setting. The metrics have the one that they were computed
  // with.
  for (const auto& [name, setting] :
       {std::pair{"Misc", "graph directedness"}, std::pair{"Overall Metrics", "graph type"}}) {
    const Workbook::Sheet* sheet = workbook.find_sheet(name);
    if (sheet == nullptr) continue;
    SheetReader reader(workbook, *sheet);
    while (const std::optional<SheetRow> row = reader.next()) {
      if (const auto column = column_with(*row, setting))
        return (*row)[*column + 1] == "Undirected";
    }
  }
  return false;
}

std::vector<ListedNode> read_nodexl_vertices(const Workbook& workbook) {
  std::vector<ListedNode> nodes;
  const Workbook::Sheet* sheet = workbook.find_sheet("Vertices");
  if (sheet == nullptr) return nodes;
  SheetReader reader(workbook, *sheet);
  std::optional<std::size_t> id_column;
  std::optional<std::size_t> label_column;
  while (const std::optional<SheetRow> row = reader.next()) {
    if (!id_column) {
      id_column = column_with(*row, "vertex");
      label_column = column_with(*row, "label");
    } else if (std::string id = name_in(*row, id_column); !id.empty()) {
      nodes.push_back({std::move(id), name_in(*row, label_column)});
    }
  }
  return nodes;
}

}  // namespace wormpath
