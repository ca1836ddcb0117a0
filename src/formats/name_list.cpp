#include "formats/name_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "formats/batch_tables.hpp"
#include "formats/column_choice.hpp"
#include "formats/column_names.hpp"
#include "formats/delimiter.hpp"
#include "formats/node_cells.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Whether the table starts with several headings, and that of the names is a word like "handle".
bool is_usual_header(const Header& header, std::size_t name_column) {
  const std::optional<NameRank> rank = rank_of_heading(header[name_column]);
  return header.title_rows == 0 && header.headings.size() > 1 && rank &&
         rank->kind == NameRank::Kind::account;
}

}  // namespace

NameReader::NameReader(Table table, const ReadOptions& options)
    : table_(std::move(table)),
      header_(find_header(table_, options, RowsHold::names)),
      column_(choose_name_column(table_, header_, options)),
      missing_(options) {
  table_.start_data(header_.rows_above_data, {column_});
  if (!options.notice) return;
  const std::string column =
      header_[column_].empty() ? std::to_string(column_ + 1) : excerpt(header_[column_]);
  // A row that has the heading which the user gave for the groups is certainly a header.
  const bool is_named_header =
      header_.title_rows == 0 && !options.group_by.empty() && header_.find(options.group_by);
  const bool has_skipped_row = header_.is_a_row() && !is_named_header;
  if (has_skipped_row && is_usual_header(header_, column_)) {
    options.notice(table_.located(table_.sample()[0].number,
                                  "skipped the header; names come from the column " + column));
  } else if (has_skipped_row) {
    options.notice(table_.located(
        table_.sample()[header_.title_rows].number,
        fmt::format(
            "skipped this {0} as a header{1}; names come from the column {2}. If the {0} is "
            "a name, add a {0} \"name\" at the top",
            table_.facts().unit, header_.title_rows > 0 ? ", and those above it as a title" : "",
            column)));
  } else if (widest(table_.sample()) > 1) {
    options.notice(table_.located(0, "names come from the column " + column));
  }
}

std::optional<std::string_view> NameReader::next() {
  while (const std::optional<TableRow> row = table_.next()) {
    row_ = *row;
    // Files joined with `cat` repeat their header.
    if (header_.is_a_row() && std::ranges::equal(row_.cells, header_.headings, {}, &Field::text))
      continue;
    const Field name = cell_of_row();
    if (missing_.note(name, row_.number)) continue;
    std::string fault = fault_of_id(name);
    if (is_markup(name.text) && !missing_.is_real_name(name.text)) fault = markup_fault;
    if (!fault.empty()) table_.fail(row_.number, excerpt(name.text) + " " + fault);
    return name.text;
  }
  missing_.report(table_, "such rows are left out");
  return std::nullopt;
}

Field NameReader::cell_of_row() const {
  if (column_ < row_.cells.size())
    return {trim_blanks(row_.cells[column_].text), row_.cells[column_].quoted};
  const auto* text = dynamic_cast<const DelimitedRows*>(&table_.source());
  if (text == nullptr || !row_.cells.empty()) return {};
  // A title may begin with a quotation mark of its own.
  if (text->delimiter() != whole_line || std::ranges::count(row_.text, '"') % 2 != 0)
    table_.fail(row_.number, "a quotation mark is not closed, or text follows it");
  return {trim_blanks(row_.text)};
}

std::string too_many_names(std::size_t max_names) {
  return fmt::format("a list may have up to {} names; split the file, or leave some out",
                     with_commas(max_names));
}

std::vector<std::string> read_names(const std::string& path, const ReadOptions& options,
                                    std::size_t max_names) {
  return read_name_table(path, options, OtherColumns::skip, max_names).names;
}

}  // namespace wormpath
