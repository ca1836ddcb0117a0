#include "formats/table.hpp"

#include <fmt/format.h>

#include <utility>

#include "wormpath/types.hpp"

namespace wormpath {

Table::Table(std::unique_ptr<RowSource> source) : source_(std::move(source)) {
  constexpr std::size_t most_rows = 2'000;
  constexpr std::size_t most_bytes = 1 << 20;
  for (std::size_t bytes = 0; sample_.size() < most_rows && bytes < most_bytes;) {
    const std::optional<TableRow> row = source_->next();
    if (!row) break;
    SampleRow& copy = sample_.emplace_back(
        SampleRow{.text = text_of(*row), .number = row->number, .after_blank = row->after_blank});
    for (const Field& cell : row->cells) {
      copy.cells.emplace_back(cell.text);
      copy.quoted.push_back(cell.quoted);
    }
    bytes += copy.text.size();
  }
  facts_ = source_->facts();
}

std::optional<TableRow> Table::replay() {
  const SampleRow& row = sample_[replayed_++];
  replayed_cells_.clear();
  for (std::size_t column = 0; column < row.width(); ++column)
    replayed_cells_.push_back({row.cells[column], row.quoted[column]});
  return TableRow{replayed_cells_, row.number, row.after_blank, row.text};
}

void Table::start_data(std::size_t rows_above, const std::vector<std::size_t>& id_columns) {
  replayed_ = rows_above;
  if (rows_above == sample_.size()) return;
  for (const std::size_t column : id_columns)
    source_->use_for_ids(column, sample_[rows_above].number);
}

std::string Table::located(std::size_t number, std::string_view message) const {
  if (number == 0) return fmt::format("{}: {}", facts_.name, message);
  return fmt::format("{}, {} {}: {}", facts_.name, facts_.unit, number, message);
}

void Table::fail(std::size_t number, std::string_view message) const {
  throw Error(ErrorKind::input_file, located(number, message));
}

std::string text_of(const TableRow& row) {
  std::string text(row.text);
  for (std::size_t column = 0; row.text.empty() && column < row.cells.size(); ++column)
    text.append(column == 0 ? "" : ",").append(row.cells[column].text);
  return text;
}

}  // namespace wormpath
