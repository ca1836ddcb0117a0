#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/matrix_market.hpp"
#include "formats/read_options.hpp"
#include "formats/table.hpp"
#include "text/field_splitter.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

/// The rows of CSV and other delimited text, including Matrix Market and KONECT files, for
/// `open_table`. A row has no cells if its quoting is malformed.
class DelimitedRows final : public RowSource {
 public:
  /// Detects the delimiter. Throws Error if it is ambiguous, or if the text is not a table.
  DelimitedRows(std::unique_ptr<RowReader> lines, const ReadOptions& options, RowsHold content);

  TableFacts facts() const override { return facts_; }
  std::optional<TableRow> next() override;

  const RowReader& lines() const { return *lines_; }
  char delimiter() const { return delimiter_; }
  /// Whether neither the user nor the file's format has named the delimiter.
  bool delimiter_is_guessed() const { return delimiter_is_guessed_; }
  /// Returns the size of a Matrix Market file.
  const std::optional<MatrixSize>& matrix() const { return matrix_; }

 private:
  /// Reads a Matrix Market or KONECT banner. Returns false if the file has none.
  bool read_banner();
  void check_matrix_entry(TableRow& row);

  std::unique_ptr<RowReader> lines_;
  TableFacts facts_;
  char delimiter_ = ' ';
  bool delimiter_is_guessed_ = false;
  FieldSplitter splitter_{' '};
  std::optional<MatrixSize> matrix_;
  std::vector<Field> matrix_entry_;
  std::uint64_t matrix_entries_ = 0;
  std::size_t last_line_ = 1;
};

}  // namespace wormpath
