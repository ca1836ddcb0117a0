#include "formats/tables/sheet_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "formats/tables/nodexl.hpp"
#include "wormpath/text.hpp"
#include "wormpath/types.hpp"

namespace wormpath {

SheetRows::SheetRows(std::shared_ptr<const Workbook> workbook, const Workbook::Sheet& sheet)
    : workbook_(std::move(workbook)),
      reader_(*workbook_, sheet),
      facts_{.name = fmt::format("{}, sheet {}", workbook_->file_name(), excerpt(sheet.name)),
             .undirected =
                 is_nodexl_edge_sheet(*workbook_, sheet) && nodexl_says_undirected(*workbook_)} {
  const std::optional<SheetRow> header = nodexl_vertex_header(*workbook_, sheet);
  if (!header) return;
  facts_.node_column = 0;
  facts_.headings.resize(header->cells.back().column + 1);
  for (const SheetCell& cell : header->cells) facts_.headings[cell.column] = cell.text();
  for (std::optional<SheetRow> row; (row = reader_.next()) && row->number < header->number;)
    continue;
}

std::optional<TableRow> SheetRows::next() {
  std::optional<SheetRow> row = reader_.next();
  if (!row) {
    check_merged_cells();
    return std::nullopt;
  }
  const bool after_blank = row->number > row_.number + 1;
  for (const SheetCell& cell : row_.cells) cells_[cell.column] = {};
  row_ = std::move(*row);
  const std::size_t width = row_.cells.back().column + 1;
  if (width > cells_.size()) {
    cells_.resize(width);
    has_numbers_.resize(width);
  }
  for (const SheetCell& cell : row_.cells) {
    cells_[cell.column].text = cell.text();
    if (cell.is_number) has_numbers_[cell.column] = true;
    if (cell.flaw == SheetCell::Flaw::none) continue;
    if (id_columns_.empty()) unchecked_.push_back({row_.number, cell});
    check(row_.number, cell);
  }
  return TableRow{std::span(cells_).first(width), row_.number, after_blank};
}

void SheetRows::use_for_ids(std::size_t column, std::size_t first_row_number) {
  id_columns_.push_back({column, first_row_number});
  for (const auto& [row, cell] : unchecked_) check(row, cell);
  check_merged_cells();
}

bool SheetRows::holds_ids(std::size_t first_column, CellPlace last) const {
  return std::any_of(id_columns_.begin(), id_columns_.end(), [&](CellPlace ids) {
    return ids.column >= first_column && ids.column <= last.column && ids.row <= last.row;
  });
}

void SheetRows::check(std::size_t row, const SheetCell& cell) const {
  const CellPlace place{cell.column, row};
  if (!holds_ids(cell.column, place)) return;
  if (cell.flaw == SheetCell::Flaw::spelled_number) {
    if (!has_numbers_[cell.column]) return;
    fail(place, fmt::format("{} is text among numbers, so it would be a node of its own; enter it "
                            "as a number, or format the whole column as text",
                            excerpt(cell.text())));
  }
  if (cell.flaw == SheetCell::Flaw::unsaved_formula) {
    fail(place,
         "this formula has no saved result; open the workbook in a spreadsheet, and save it");
  }
  fail(place,
       fmt::format(
           "{} is {}; format the column as text, and enter its ids again", excerpt(cell.text()),
           cell.flaw == SheetCell::Flaw::date
               ? "a date, which the spreadsheet may have made of an id such as MARCH1 or 3-1"
               : "a number of more than 15 digits, which the spreadsheet may have rounded"));
}

/// Only the first of several merged cells has a value, so the links in the other rows would be
/// lost.
void SheetRows::check_merged_cells() const {
  for (const auto& [first, last] : reader_.merged_cells()) {
    if (last.row > first.row && holds_ids(first.column, last)) {
      fail(first, fmt::format("this cell is merged down to {}; unmerge it, and fill in each row",
                              last.reference()));
    }
  }
}

void SheetRows::fail(CellPlace place, std::string_view problem) const {
  throw Error(ErrorKind::input_file,
              fmt::format("{}, cell {}: {}", facts_.name, place.reference(), problem));
}

}  // namespace wormpath
