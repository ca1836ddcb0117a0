// The first rows of an edge list, split into cells, as evidence of its layout.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/row_reader.hpp"

namespace wormpath {

struct SampleRow {
  const Row* row = nullptr;        ///< Owned by the RowReader.
  std::vector<std::string> cells;  ///< None if the quoting is malformed.

  /// "" beyond the last cell.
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

/// Whether there are rows, and `test` accepts the cell of each in `column`.
bool column_is(Sample rows, std::size_t column, bool (*test)(std::string_view));

/// Whether the first column counts the rows, from 0 or 1.
bool is_numbered(Sample rows);

}  // namespace wormpath
