#include "formats/memory_rows.hpp"

#include <algorithm>

#include "text/characters.hpp"
#include "wormpath/input.hpp"

namespace wormpath {

TableFacts MemoryRows::facts() const {
  TableFacts facts{.name = name_};
  for (const MemoryTable::Column& column : table_.columns) facts.headings.push_back(column.heading);
  return facts;
}

std::optional<TableRow> MemoryRows::next() {
  const auto has_row = [&](const MemoryTable::Column& column) {
    return rows_read_ < column.cells.size();
  };
  if (std::ranges::none_of(table_.columns, has_row)) return std::nullopt;
  cells_.clear();
  for (const MemoryTable::Column& column : table_.columns)
    cells_.push_back({has_row(column) ? trim_blanks(column.cells[rows_read_]) : ""});
  return TableRow{cells_, ++rows_read_};
}

}  // namespace wormpath
