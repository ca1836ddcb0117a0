#include "formats/delimited_rows.hpp"

#include <utility>

#include "formats/delimiter.hpp"

namespace wormpath {

DelimitedRows::DelimitedRows(std::unique_ptr<RowReader> lines, const ReadOptions& options,
                             RowsHold /*content*/)
    : lines_(std::move(lines)),
      splitter_(options.delimiter.empty() ? detect_delimiter(*lines_)
                                          : parse_delimiter(options.delimiter)) {}

TableFacts DelimitedRows::facts() const {
  return {.name = lines_->name(), .unit = "line"};
}

std::optional<TableRow> DelimitedRows::next() {
  const Row* row = lines_->next();
  if (row == nullptr) return std::nullopt;
  return TableRow{splitter_.split(row->text), row->line, row->after_blank, row->text};
}

}  // namespace wormpath
