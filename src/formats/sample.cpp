#include "formats/sample.hpp"

#include <algorithm>

#include "text/field_splitter.hpp"

namespace wormpath {

bool SampleRow::could_be_pair() const {
  return std::count_if(cells.begin(), cells.end(), [](auto& cell) { return !cell.empty(); }) >= 2;
}

SampleRow split_row(const Row& row, char delimiter) {
  FieldSplitter splitter(delimiter);
  SampleRow split{row.text, row.line, row.after_blank};
  for (const Field& field : splitter.split(row.text)) {
    split.cells.emplace_back(field.text);
    split.quoted.push_back(field.quoted);
  }
  return split;
}

std::vector<SampleRow> split_rows(std::span<const Row> rows, char delimiter) {
  std::vector<SampleRow> split;
  split.reserve(rows.size());
  for (const Row& row : rows) split.push_back(split_row(row, delimiter));
  return split;
}

bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view)) {
  return !rows.empty() &&
         std::all_of(rows.begin(), rows.end(), [&](const auto& row) { return test(row[column]); });
}

bool is_numbered(Sample rows) {
  if (rows.empty()) return false;
  std::size_t expected = rows[0][0] == "0" ? 0 : 1;
  for (const SampleRow& row : rows) {
    if (row[0] != std::to_string(expected++)) return false;
  }
  return true;
}

}  // namespace wormpath
