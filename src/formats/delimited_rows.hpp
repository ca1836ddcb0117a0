#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "formats/read_options.hpp"
#include "formats/table.hpp"
#include "text/field_splitter.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

/// What the rows of a table are read for. In delimited text, it decides where a line is split: a
/// line with a pair has at least two cells, while a name may contain spaces and commas.
enum class RowsHold : std::uint8_t { pairs, names };

/// The rows of CSV and other delimited text, for `open_table`.
class DelimitedRows final : public RowSource {
 public:
  /// Detects the delimiter. Throws Error if it is ambiguous, or if the text is not a table.
  DelimitedRows(std::unique_ptr<RowReader> lines, const ReadOptions& options, RowsHold content);

  TableFacts facts() const override;
  std::optional<TableRow> next() override;

 private:
  std::unique_ptr<RowReader> lines_;
  FieldSplitter splitter_;
};

}  // namespace wormpath
