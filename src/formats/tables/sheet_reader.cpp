#include "formats/tables/sheet_reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "formats/tables/cell_numbers.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::size_t max_sheet_columns = 16'384;  // This is Excel's own limit.

}  // namespace

std::string_view SheetCell::text() const {
  return trim_blanks(shared_text.empty() ? std::string_view(own_text) : shared_text);
}

std::string_view SheetRow::operator[](std::size_t column) const {
  for (const SheetCell& cell : cells) {
    if (cell.column == column) return cell.text();
  }
  return "";
}

std::string CellPlace::reference() const {
  std::string letters;
  for (std::size_t rest = column + 1; rest > 0; rest = (rest - 1) / 26) {
    letters.insert(letters.begin(), static_cast<char>('A' + (rest - 1) % 26));
  }
  return letters + std::to_string(row);
}

SheetReader::SheetReader(const Workbook& workbook, const Workbook::Sheet& sheet)
    : workbook_(workbook), parser_(workbook.open(sheet.entry)) {
  parser_.name_format("xlsx workbook");
}

std::optional<SheetRow> SheetReader::next() {
  while (parsed_rows_.empty() && parser_.parse_block(*this)) continue;
  if (parsed_rows_.empty()) return std::nullopt;
  SheetRow row = std::move(parsed_rows_.front());
  parsed_rows_.pop_front();
  return row;
}

void SheetReader::open(const XmlTag& tag) {
  value_.open(tag.name);
  if (tag.name == "c") {
    open_cell(tag);
  } else if (tag.name == "f") {
    cell_has_formula_ = true;
  } else if (tag.name == "row") {
    row_.number = parse_number<std::size_t>(tag["r"]).value_or(row_.number + 1);
    row_.cells.clear();
    next_column_ = 0;
  } else if (tag.name == "mergeCell") {
    const std::vector<std::string_view> corners = split(tag["ref"], ':');
    merged_cells_.push_back({parse_place(corners.front()), parse_place(corners.back())});
  }
}

void SheetReader::close(std::string_view name) {
  value_.close(name);
  if (name == "c") close_cell();
  if (name == "row" && !row_.cells.empty()) {
    parsed_rows_.push_back({row_.number, std::exchange(row_.cells, {})});
  }
}

void SheetReader::open_cell(const XmlTag& tag) {
  // A sheet leaves out its empty cells. A cell without a reference follows the previous one.
  const std::optional<std::string_view> reference = tag.find("r");
  const std::size_t column = reference ? parse_place(*reference).column : next_column_;
  if (column < next_column_ || column >= max_sheet_columns) fail_as_damaged();
  next_column_ = column + 1;
  cell_type_ = tag.find("t").value_or("n");
  cell_style_ = parse_number<std::size_t>(tag["s"]).value_or(0);
  cell_has_formula_ = false;
  value_.take();
}

void SheetReader::close_cell() {
  if (next_column_ == 0) fail_as_damaged();
  SheetCell cell{.column = next_column_ - 1, .own_text = value_.take()};
  if (cell.own_text.empty()) {
    // A formula whose result is the empty string has the type "str".
    if (!cell_has_formula_ || cell_type_ == "str") return;
    cell.own_text = "=";
    cell.flaw = SheetCell::Flaw::unsaved_formula;
  } else if (cell_type_ == "s") {
    const auto index = parse_number<std::size_t>(trim(cell.own_text));
    const auto shared = index ? workbook_.shared_string(*index) : std::nullopt;
    if (!shared) fail_as_damaged();
    cell.own_text.clear();
    cell.shared_text = *shared;
  } else if (cell_type_ == "n") {
    convert_number(cell);
  } else if (cell_type_ == "b") {
    cell.own_text = cell.text() == "1" || cell.text() == "true" ? "TRUE" : "FALSE";
  } else if (cell_type_ == "d") {
    cell.flaw = SheetCell::Flaw::date;
  }
  if (!cell.is_number && spells_whole_number(cell.text()))
    cell.flaw = SheetCell::Flaw::spelled_number;
  if (!cell.text().empty()) row_.cells.push_back(std::move(cell));
}

void SheetReader::convert_number(SheetCell& cell) const {
  const std::optional<double> number = parse_number<double>(trim(cell.own_text));
  if (!number || !std::isfinite(*number)) return;
  cell.is_number = true;
  if (workbook_.is_date_style(cell_style_)) {
    cell.own_text = date_text(*number, workbook_.epoch());
    cell.flaw = SheetCell::Flaw::date;
    return;
  }
  if (may_be_rounded(*number)) cell.flaw = SheetCell::Flaw::rounded;
  if (!is_integer(cell.own_text)) cell.own_text = number_text(*number);
}

CellPlace SheetReader::parse_place(std::string_view reference) const {
  const std::size_t letters = reference.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  if (letters == 0 || letters > 3) fail_as_damaged();
  std::size_t column = 0;
  for (const char letter : reference.substr(0, letters)) column = column * 26 + (letter - 'A' + 1);
  return {column - 1, parse_number<std::size_t>(reference.substr(letters)).value_or(0)};
}

void SheetReader::fail_as_damaged() const {
  parser_.fail_whole_file(fmt::format(
      "the xlsx workbook is damaged in row {} of a sheet; download or save it again", row_.number));
}

}  // namespace wormpath
