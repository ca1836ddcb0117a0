#include "formats/tables/sheet_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <string>
#include <vector>

#include "formats/tables/sheet_reader.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

using SheetList = std::vector<const Workbook::Sheet*>;

std::string list_sheet_names(const SheetList& sheets) {
  constexpr std::size_t most_listed = 8;
  std::string names;
  for (std::size_t at = 0; at < sheets.size() && at <= most_listed; ++at) {
    names += at == 0 ? "" : ", ";
    names += at == most_listed ? "..." : excerpt(sheets[at]->name, 31);
  }
  return names;
}

[[noreturn]] void refuse_workbook(const Workbook& workbook, std::string_view problem) {
  throw Error(ErrorKind::input_file, fmt::format("{}: {}", workbook.file_name(), problem));
}

const Workbook::Sheet& requested_sheet(const Workbook& workbook, const std::string& name) {
  if (const Workbook::Sheet* named = workbook.find_sheet(name)) return *named;
  SheetList visible;
  for (const Workbook::Sheet& sheet : workbook.sheets()) {
    if (!sheet.hidden) visible.push_back(&sheet);
  }
  const std::size_t number = parse_number<std::size_t>(name).value_or(0);
  if (number >= 1 && number <= visible.size()) return *visible[number - 1];
  refuse_workbook(workbook, fmt::format("there is no sheet {}; pass $(sheet) with one of {}",
                                        excerpt(name), list_sheet_names(visible)));
}

/// Whether a sheet only explains the workbook: its name says so, or it is too narrow for pairs.
bool holds_notes(const Workbook& workbook, const Workbook::Sheet& sheet, RowsHold content) {
  const std::string name = replace_all(ascii_lowercase(sheet.name), " ", "");
  if (name == "readme" || name == "notes" || name == "about") return true;
  if (content == RowsHold::names) return false;
  SheetReader reader(workbook, sheet);
  while (const std::optional<SheetRow> row = reader.next()) {
    if (row->cells.size() > 1) return false;
  }
  return true;
}

}  // namespace

const Workbook::Sheet& choose_sheet(const Workbook& workbook, const ReadOptions& options,
                                    RowsHold content) {
  if (!options.sheet.empty()) return requested_sheet(workbook, options.sheet);
  const auto usual_names =
      content == RowsHold::pairs ? std::array{"edges", "links"} : std::array{"vertices", "nodes"};
  SheetList filled;
  SheetList likely;
  for (const Workbook::Sheet& sheet : workbook.sheets()) {
    if (sheet.hidden || !SheetReader(workbook, sheet).next()) continue;
    filled.push_back(&sheet);
    const std::string name = ascii_lowercase(trim(sheet.name));
    if (name == usual_names[0] || name == usual_names[1]) likely.push_back(&sheet);
  }
  if (filled.size() == 1) return *filled[0];
  if (filled.empty()) refuse_workbook(workbook, "every visible sheet of the workbook is empty");
  if (likely.empty()) {
    std::copy_if(
        filled.begin(), filled.end(), std::back_inserter(likely),
        [&](const Workbook::Sheet* sheet) { return !holds_notes(workbook, *sheet, content); });
  }
  if (likely.size() != 1) {
    refuse_workbook(workbook, fmt::format("the workbook has several sheets; pass $(sheet) with one "
                                          "of {}",
                                          list_sheet_names(filled)));
  }
  if (options.notice) {
    options.notice(fmt::format("{}: reading the sheet {}, of {} with content", workbook.file_name(),
                               excerpt(likely[0]->name), filled.size()));
  }
  return *likely[0];
}

}  // namespace wormpath
