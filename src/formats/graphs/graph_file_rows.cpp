#include "formats/graphs/graph_file_rows.hpp"

#include <span>

namespace wormpath {

TableFacts GraphFileRows::facts() const {
  if (content_ == RowsHold::names) return {.name = name_, .unit = "node", .headings = {"name"}};
  return {.name = name_, .unit = "edge", .headings = {"source", "target"}};
}

std::optional<TableRow> GraphFileRows::next() {
  if (content_ == RowsHold::names) {
    if (rows_read_ == file_.ids.size()) return std::nullopt;
    row_[0] = cell_for(static_cast<Node>(rows_read_));
    return TableRow{std::span(row_).first(1), ++rows_read_};
  }
  if (rows_read_ == file_.links.size()) return std::nullopt;
  const auto [source, target] = file_.links[rows_read_];
  row_ = {cell_for(source), cell_for(target)};
  return TableRow{row_, ++rows_read_};
}

}  // namespace wormpath
