#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/table.hpp"
#include "formats/tables/sheet_reader.hpp"
#include "formats/tables/workbook.hpp"

namespace wormpath {

/// The rows of one xlsx worksheet, for `open_input`. In the columns that hold ids, it refuses what
/// the spreadsheet may have changed: dates, long numbers, formulas without a result and merged
/// cells.
class SheetRows final : public RowSource {
 public:
  SheetRows(std::shared_ptr<const Workbook> workbook, const Workbook::Sheet& sheet);

  TableFacts facts() const override { return facts_; }
  std::optional<TableRow> next() override;
  void use_for_ids(std::size_t column, std::size_t first_row_number) override;

 private:
  struct FlawedCell {
    std::size_t row = 0;
    SheetCell cell;
  };

  /// Whether any column of ids lies in these columns and has begun by the row of `last`.
  bool holds_ids(std::size_t first_column, CellPlace last) const;
  void check(std::size_t row, const SheetCell& cell) const;
  void check_merged_cells() const;
  [[noreturn]] void fail(CellPlace place, std::string_view problem) const;

  std::shared_ptr<const Workbook> workbook_;
  SheetReader reader_;
  TableFacts facts_;
  SheetRow row_;
  std::vector<Field> cells_;
  std::vector<bool> has_numbers_;      ///< By column: whether a cell so far has been a number.
  std::vector<CellPlace> id_columns_;  ///< The first cell of data in each column of ids.
  /// The flawed cells that were read before the columns of ids were known.
  std::vector<FlawedCell> unchecked_;
};

}  // namespace wormpath
