#include "formats/tables/nodexl.hpp"

#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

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

std::string_view name_in(const SheetRow& row, std::optional<std::size_t> column) {
  for (const SheetCell& cell : row.cells) {
    if (cell.column == column &&
        (cell.flaw == SheetCell::Flaw::none || cell.flaw == SheetCell::Flaw::spelled_number) &&
        cell.text().size() <= max_id_bytes && !has_control_character(cell.text())) {
      return cell.text();
    }
  }
  return "";
}

}  // namespace

bool is_nodexl_edge_sheet(const Workbook& workbook, const Workbook::Sheet& sheet) {
  return workbook.find_sheet("Edges") == &sheet && workbook.find_sheet("Vertices") != nullptr;
}

std::optional<SheetRow> nodexl_vertex_header(const Workbook& workbook,
                                             const Workbook::Sheet& sheet) {
  if (workbook.find_sheet("Vertices") != &sheet) return std::nullopt;
  SheetReader reader(workbook, sheet);
  for (std::optional<SheetRow> row; (row = reader.next()) && row->number <= 2;) {
    if (column_with(*row, "vertex") == 0U) return row;
  }
  return std::nullopt;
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

NodeNames add_nodexl_vertices(const Workbook& workbook, IdTable& ids) {
  NodeNames names;
  const Workbook::Sheet* sheet = workbook.find_sheet("Vertices");
  const auto header = sheet != nullptr ? nodexl_vertex_header(workbook, *sheet) : std::nullopt;
  if (!header) return names;
  const std::optional<std::size_t> label_column = column_with(*header, "label");
  SheetReader reader(workbook, *sheet);
  while (const std::optional<SheetRow> row = reader.next()) {
    const std::string_view id = name_in(*row, 0);
    if (row->number <= header->number || id.empty()) continue;
    names.add(ids.intern(id), id, name_in(*row, label_column));
  }
  return names;
}

}  // namespace wormpath
