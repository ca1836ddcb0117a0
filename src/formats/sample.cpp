#include "formats/sample.hpp"

#include <algorithm>
#include <cstdint>

#include "formats/missing_values.hpp"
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

Sample top_rows(Sample rows) {
  constexpr std::size_t most_rows = 200;
  return rows.first(std::min(rows.size(), most_rows));
}

std::size_t widest(Sample rows) {
  std::size_t width = 0;
  for (const SampleRow& row : rows) width = std::max(width, row.width());
  return width;
}

std::size_t narrowest(Sample rows) {
  std::size_t width = SIZE_MAX;
  for (const SampleRow& row : rows) {
    if (row.could_be_pair()) width = std::min(width, row.width());
  }
  return width;
}

bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view)) {
  bool has_value = false;
  for (const SampleRow& row : rows) {
    if (row[column].empty() || is_missing_word(row[column])) continue;
    if (!test(row[column])) return false;
    has_value = true;
  }
  return has_value;
}

bool is_numbered(Sample rows, std::size_t column) {
  if (rows.empty()) return false;
  std::size_t expected = rows[0][column] == "0" ? 0 : 1;
  return std::ranges::all_of(
      rows, [&](const SampleRow& row) { return row[column] == std::to_string(expected++); });
}

}  // namespace wormpath
