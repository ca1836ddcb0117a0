#include "formats/own_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <initializer_list>

#include "formats/header.hpp"
#include "formats/missing_values.hpp"
#include "graph/id_table.hpp"
#include "text/escape.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Returns a heading as wormpath writes it, so that "Source Name" becomes "source_name".
std::string own_key(std::string_view heading) {
  std::string key = ascii_lowercase(trim(heading));
  std::ranges::replace(key, ' ', '_');
  return key;
}

std::optional<OwnKind> kind_of_header(const std::vector<std::string>& headings) {
  const auto has_all = [&](std::initializer_list<std::string_view> wanted) {
    return std::ranges::all_of(wanted, [&](std::string_view key) {
      return std::ranges::any_of(
          headings, [&](const std::string& heading) { return own_key(heading) == key; });
    });
  };
  if (!has_all({"source", "target"})) return std::nullopt;
  // Answers come first, because they can carry the columns of an export.
  if (has_all({"status", "lower_bound", "exact"}) || has_all({"source_id", "target_id", "api"}))
    return OwnKind::answers;
  // Users delete the columns that they do not need.
  const bool is_export = has_all({"source_ring"}) ||
                         has_all({"source_state", "target_state", "as_of"}) ||
                         has_all({"type", "as_of"});
  if (is_export && has_all({"source_name", "target_name"})) return OwnKind::edges;
  return std::nullopt;
}

/// Whether the rows begin a matrix that has the same names along both sides, and zeros between.
bool begins_distances(Sample rows) {
  if (rows.size() < 2 || rows[0][0] != "source" || rows[0].width() < 3 ||
      rows.size() > rows[0].width())
    return false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i][0] != rows[0][i] || rows[i][i] != "0") return false;
  }
  return true;
}

/// Whether the rows begin an export of which only the first columns are left. Anybody's table could
/// have those headings, so an id must also show the apostrophe that guards it from spreadsheets.
bool begins_cut_export(Sample rows) {
  const auto has_guarded_id = [](const SampleRow& row) {
    return row[0].starts_with("'@") || row[1].starts_with("'@");
  };
  return rows[0][0] == "source" && rows[0][1] == "target" && rows[0][2] == "source_name" &&
         rows[0][3] == "target_name" && std::ranges::any_of(rows, has_guarded_id);
}

}  // namespace

bool is_answer_as_text(std::string_view line) {
  const auto has = [&](std::string_view part) { return line.find(part) != line.npos; };
  if (has("  (") && (has(", shortest)") || has("; the shortest has at least "))) return true;
  return has(" to ") &&
         (has(": no path: ") || has(" was not found: ") || has(": undecided, because ") ||
          (has(": ") && (has(" shortest path") || has(" known path")) && has(" hop")));
}

std::optional<OwnTable> OwnTable::recognize(Table& table, const ReadOptions& options) {
  if (options.header == false) return std::nullopt;
  if (const std::vector<std::string>& headings = table.facts().headings; !headings.empty()) {
    const std::optional<OwnKind> kind = kind_of_header(headings);
    if (!kind) return std::nullopt;
    OwnTable own(table, *kind, headings, options.table != nullptr, options);
    own.start_data(0, options);
    return own;
  }
  const Sample rows = table.sample();
  for (std::size_t i = 0; i < rows.size() && i <= max_title_rows; ++i) {
    std::optional<OwnKind> kind = kind_of_header(rows[i].cells);
    if (begins_distances(rows.subspan(i))) kind = OwnKind::distances;
    if (!kind && begins_cut_export(rows.subspan(i))) kind = OwnKind::edges;
    if (!kind) continue;
    OwnTable own(table, *kind, rows[i].cells, true, options);
    own.start_data(i + 1, options);
    if (i > 0 && options.notice)
      options.notice(table.located(rows[i].number, "skipped the rows above this header"));
    return own;
  }
  return std::nullopt;
}

OwnTable::OwnTable(Table& table, OwnKind kind, const std::vector<std::string>& headings,
                   bool is_escaped, const ReadOptions& options)
    : table_(&table),
      kind_(kind),
      is_escaped_(is_escaped),
      real_names_(options.real_names),
      width_(headings.size()) {
  for (const std::string& heading : headings) {
    positions_.emplace_back(headings_.size());
    headings_.push_back(is_escaped ? restore_csv_text(heading) : heading);
    keys_.push_back(own_key(heading));
  }
}

void OwnTable::start_data(std::size_t rows_above, const ReadOptions& options) {
  std::vector<std::string> wanted = options.columns;
  if (wanted.empty()) wanted = {"source", "target", "source_id", "target_id"};
  std::ranges::transform(wanted, wanted.begin(), own_key);
  std::vector<std::size_t> id_columns;
  for (std::size_t at = 0; at < keys_.size(); ++at) {
    if (std::ranges::count(wanted, keys_[at]) + std::ranges::count(wanted, std::to_string(at + 1)) >
        0)
      id_columns.push_back(at);
  }
  table_->start_data(rows_above, id_columns);
}

OwnTable::Column OwnTable::column(std::string_view heading) {
  const auto found = static_cast<Column>(std::ranges::find(keys_, heading) - keys_.begin());
  if (found == keys_.size()) {
    keys_.emplace_back(heading);
    positions_.emplace_back();
  }
  return found;
}

void OwnTable::use_header(const std::vector<std::string>& headings) {
  std::ranges::fill(positions_, std::nullopt);
  for (std::size_t position = 0; position < headings.size(); ++position) {
    const Column found = column(own_key(headings[position]));
    if (!positions_[found]) positions_[found] = position;
  }
  width_ = headings.size();
}

std::vector<OwnTable::Column> OwnTable::chosen_columns(const std::vector<std::string>& choices,
                                                       std::size_t count) const {
  std::vector<Column> columns;
  for (const std::string& choice : choices) {
    const auto named = std::ranges::find(keys_, own_key(choice));
    const std::size_t number = named != keys_.end()
                                   ? static_cast<std::size_t>(named - keys_.begin()) + 1
                                   : parse_number<std::size_t>(choice).value_or(0);
    if (number > 0 && number <= headings_.size() && std::ranges::count(columns, number - 1) == 0)
      columns.push_back(number - 1);
  }
  if (choices.size() == count && columns.size() == count) return columns;
  table_->fail(0, fmt::format("$(columns) takes {} here, by heading or by number from 1; the "
                              "headings are {}",
                              count == 1 ? "one column" : "two different columns",
                              excerpt(fmt::to_string(fmt::join(headings_, ",")), 400)));
}

bool OwnTable::next() {
  while (const std::optional<TableRow> row = table_->next()) {
    row_ = *row;
    if (row_.cells.empty())
      fail(
          "the quotes do not enclose whole fields; quote the whole cell and double any quote in "
          "it");
    const auto is_source = [](const Field& cell) { return cell.text == "source"; };
    if (std::ranges::any_of(row_.cells, is_source)) {
      std::vector<std::string> cells;
      for (const Field& cell : row_.cells) cells.emplace_back(cell.text);
      if (const std::optional<OwnKind> kind = kind_of_header(cells)) {
        if (kind != kind_) fail("another kind of table begins here; give it a file of its own");
        use_header(cells);
        continue;
      }
    }
    const auto is_filled = [](const Field& cell) { return !cell.text.empty(); };
    const bool has_header_row = table_->facts().headings.empty();
    if (has_header_row && row_.cells.size() > width_ &&
        std::ranges::any_of(row_.cells.subspan(width_), is_filled))
      fail("this row has more cells than the header; put quotes around a cell with a delimiter");
    return true;
  }
  return false;
}

Field OwnTable::field(Column column) const {
  const std::optional<std::size_t> position = positions_[column];
  return position && *position < row_.cells.size() ? row_.cells[*position] : Field{};
}

std::string OwnTable::text(Column column) const {
  const std::string_view cell = field(column).text;
  if (valid_utf8_prefix(cell) < cell.size())
    fail(excerpt(cell) + " is not UTF-8; save the file as UTF-8, or pass $(encoding)");
  return is_escaped_ ? restore_csv_text(cell) : std::string(cell);
}

bool OwnTable::is_damaged(Column column) const {
  const auto [cell, quoted] = field(column);
  return is_escaped_ && !quoted && (starts_with_spreadsheet_error(cell) || is_rounded_number(cell));
}

std::string OwnTable::node(Column column) const {
  std::string name = text(column);
  if (name.empty()) {
    fail(fmt::format("the column {} is empty; complete the row, or delete it",
                     excerpt(keys_[column])));
  }
  if (is_damaged(column)) {
    fail(excerpt(name) +
         " is what a spreadsheet makes of an id; use the file as it was written, or quote the id "
         "if it is right");
  }
  if (!field(column).quoted && is_missing_word(field(column).text) &&
      std::ranges::count(real_names_, name) == 0) {
    // A node that is really called NA has no other name.
    const auto names = std::ranges::find(keys_, keys_[column] + "_name");
    if (names != keys_.end() && text(static_cast<Column>(names - keys_.begin())) != name)
      fail(excerpt(name) +
           " is a missing value where an id was; correct the row, or pass it to $(real_name) if it "
           "is right");
  }
  if (name.size() > max_id_bytes || has_control_character(name))
    fail(excerpt(name) + " is too long for an id, or holds a control character; correct the row");
  return name;
}

}  // namespace wormpath
