#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/syntax/xml_parser.hpp"
#include "formats/tables/rich_text.hpp"
#include "formats/tables/workbook.hpp"

namespace wormpath {

struct SheetCell {
  /// Says why a cell's text cannot be trusted as an id.
  enum class Flaw : std::uint8_t {
    none,
    date,
    rounded,
    unsaved_formula,
    spelled_number,  ///< Text such as "1,004", which matters only in a column of numbers.
  };

  std::size_t column = 0;  ///< It counts from 0.
  Flaw flaw = Flaw::none;
  bool is_number = false;
  std::string own_text{};
  std::string_view shared_text{};  ///< It points into the Workbook, in place of `own_text`.

  std::string_view text() const;
};

struct SheetRow {
  std::size_t number = 0;        ///< It counts from 1.
  std::vector<SheetCell> cells;  ///< Only the filled cells, from left to right.

  /// Returns the text in a column, or "".
  std::string_view operator[](std::size_t column) const;
};

/// A column and a row's number, as in the reference "B7".
struct CellPlace {
  std::size_t column = 0;
  std::size_t row = 0;

  std::string reference() const;
};

/// Streams the cells of one xlsx worksheet as text. Throws Error if the sheet is damaged.
class SheetReader final : private XmlHandler {
 public:
  struct MergedCells {
    CellPlace first;
    CellPlace last;
  };

  /// `workbook` must outlive the reader.
  SheetReader(const Workbook& workbook, const Workbook::Sheet& sheet);

  /// Returns the next row that has a filled cell, or nothing at the end.
  std::optional<SheetRow> next();
  /// Returns the ranges of merged cells. A sheet lists them after its last row.
  const std::vector<MergedCells>& merged_cells() const { return merged_cells_; }

 private:
  void open(const XmlTag& tag) override;
  void close(std::string_view name) override;
  void text(std::string_view piece) override { value_.append(piece); }

  void open_cell(const XmlTag& tag);
  void close_cell();
  void convert_number(SheetCell& cell) const;
  CellPlace parse_place(std::string_view reference) const;
  [[noreturn]] void fail_as_damaged() const;

  const Workbook& workbook_;
  XmlParser parser_;
  std::deque<SheetRow> parsed_rows_;
  SheetRow row_;
  std::size_t next_column_ = 0;
  std::string cell_type_;
  std::size_t cell_style_ = 0;
  bool cell_has_formula_ = false;
  RichText value_{parser_};
  std::vector<MergedCells> merged_cells_;
};

}  // namespace wormpath
