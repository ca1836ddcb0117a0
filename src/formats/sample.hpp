// The first rows of an input file, split into cells. The delimiter, the header and the id columns
// are all detected from this sample.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/row_reader.hpp"

namespace wormpath {

struct SampleRow {
  std::string text{};        ///< The row as it is written, for messages.
  std::size_t number = 0;    ///< The number by which the user finds the row, such as its line.
  bool after_blank = false;  ///< Whether an empty row separates it from the previous row.
  std::vector<std::string> cells{};  ///< It is empty if the quoting is malformed.
  std::vector<bool> quoted{};        ///< For each cell, whether it is marked as text.

  /// Returns the cell in `column`, or "" if the row has fewer columns.
  std::string_view operator[](std::size_t column) const {
    return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
  }
  std::size_t width() const { return cells.size(); }
  /// Whether at least two cells are filled.
  bool could_be_pair() const;
};

using Sample = std::span<const SampleRow>;

SampleRow split_row(const Row& row, char delimiter);
std::vector<SampleRow> split_rows(std::span<const Row> rows, char delimiter);

/// Returns the first few hundred rows, which are enough to find a header.
Sample top_rows(Sample rows);

/// Returns the greatest number of cells in a row.
std::size_t widest(Sample rows);
/// Returns the least number of cells in a row that could be a pair, or SIZE_MAX if there is none.
std::size_t narrowest(Sample rows);

/// Whether `column` has a cell that is not a missing value, and `test` accepts every such cell.
bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view));

/// Whether a column counts the rows, from 0 or 1.
bool is_numbered(Sample rows, std::size_t column = 0);

}  // namespace wormpath
