#include "formats/name_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

#include "formats/delimiter.hpp"
#include "formats/header.hpp"
#include "formats/sample.hpp"
#include "graph/id_table.hpp"
#include "text/characters.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// A delimiter that no line contains, so that each whole line is one name.
constexpr char no_delimiter = '\n';

/// Ranks a heading by how likely its column is to hold the names; zero is the best. Returns nothing
/// for an unknown heading. A stable id such as "did" ranks before a handle, but a bare "id" ranks
/// late because it may only number the rows.
std::optional<std::ptrdiff_t> rank_of_heading(std::string_view cell) {
  static constexpr std::array<std::string_view, 22> headings{
      "did",       "steamid",    "accountaddress", "acct",  "handle",     "login",
      "username",  "screenname", "account",        "user",  "profileurl", "profile",
      "title",     "article",    "page",           "url",   "node",       "userid",
      "accountid", "id",         "name",           "person"};
  std::string word;
  for (const char letter : ascii_lowercase(trim_blanks(cell))) {
    if (letter != ' ' && letter != '_' && letter != '-') word += letter;
  }
  auto found = std::ranges::find(headings, word);
  if (found == headings.end() && word.ends_with('s'))
    found = std::ranges::find(headings, word.substr(0, word.size() - 1));
  return found == headings.end() ? std::nullopt : std::optional(found - headings.begin());
}

bool is_address(std::string_view cell) {
  return cell.find('@') != cell.npos || cell.find("://") != cell.npos;
}

/// Finds the column that holds the names, and reads it.
class NameReader {
 public:
  NameReader(const std::string& path, const ReadOptions& options)
      : rows_(path, options.encoding), options_(options) {
    const std::vector<Row>& sample = rows_.sample();
    if (sample.empty()) return;
    if (const std::string& first = sample[0].text; first == "[" || first.starts_with("[{") ||
                                                   first.starts_with("[\"") ||
                                                   first.starts_with('{'))
      rows_.fail(sample[0].line, "this is JSON; write one name on each line, or save it as CSV");
    if (!options.delimiter.empty()) {
      delimiters_ = {parse_delimiter(options.delimiter)};
    } else if (const auto declared = rows_.declared_delimiter()) {
      delimiters_ = {*declared};
    }
    if (options.header == false || !find_header()) find_column();
  }

  std::vector<std::string> read(std::size_t max_names) {
    std::vector<std::string> names;
    std::size_t position = 0;
    for (const Row* row = nullptr; (row = rows_.next()) != nullptr;) {
      if (position++ < skipped_ || (skipped_ > 0 && row->text == rows_.sample()[skipped_ - 1].text))
        continue;
      std::string name(trim_blanks(cell_of(*row)));
      if (name.empty())
        rows_.fail(row->line, fmt::format("column {} has no name; fill it in, or delete the line",
                                          column_ + 1));
      if (valid_utf8_prefix(name) != name.size())
        rows_.fail(row->line, excerpt(name) +
                                  " is not UTF-8; save the file as UTF-8, or name its encoding "
                                  "with $(encoding), such as windows-1252");
      if (has_control_character(name) || name.size() > max_id_bytes ||
          starts_with_spreadsheet_error(name))
        rows_.fail(row->line, excerpt(name) + " cannot be a name; write one on each line");
      if (names.size() == max_names)
        rows_.fail(row->line,
                   fmt::format("a list may have up to {} names; split the file, or leave some out",
                               with_commas(max_names)));
      names.push_back(std::move(name));
    }
    if (names.empty() && options_.notice) options_.notice(rows_.name() + " holds no names.");
    return names;
  }

 private:
  std::string cell_of(const Row& row) const {
    const SampleRow cells = split_row(row, delimiter_);
    if (cells.width() > 0) return std::string(cells[column_]);
    // A title may begin with a quotation mark of its own.
    if (delimiter_ != no_delimiter || std::ranges::count(row.text, '"') % 2 != 0)
      rows_.fail(row.line, "a quotation mark is not closed, or text follows it");
    return row.text;
  }

  /// Looks for a row with a known heading, and chooses that column. Returns whether it found one.
  bool find_header() {
    const std::vector<Row>& sample = rows_.sample();
    for (std::size_t i = 0; i < std::min(sample.size(), max_title_rows); ++i) {
      for (const char delimiter : delimiters_) {
        const SampleRow row = split_row(sample[i], delimiter);
        // Further down, a lone word such as "Title" is more likely a name than a heading.
        const bool may_be_header =
            i == 0 || (row.width() > 1 &&
                       (sample[i].after_blank || !split_row(sample[0], delimiter).could_be_pair()));
        std::optional<std::pair<std::ptrdiff_t, std::size_t>> best;
        for (std::size_t column = 0; may_be_header && column < row.width(); ++column) {
          const auto rank = rank_of_heading(row[column]);
          if (rank && (!best || *rank < best->first)) best = {*rank, column};
        }
        if (!best) continue;
        delimiter_ = row.width() > 1 ? delimiter : no_delimiter;
        column_ = best->second;
        skipped_ = i + 1;
        if (options_.notice) {
          options_.notice(rows_.located(
              sample[i].line,
              fmt::format("skipped this line as a header{}; names come from the column {}. If the "
                          "line is a name, add a line \"name\" at the top",
                          i > 0 ? ", and the lines above it as a title" : "",
                          excerpt(row[column_]))));
        }
        return true;
      }
    }
    return false;
  }

  /// Chooses the delimiter and the column of a file that has no known heading.
  void find_column() {
    skipped_ = options_.header == true ? 1 : 0;
    const auto sample = std::span(rows_.sample()).subspan(skipped_);
    for (const char delimiter : delimiters_) {
      const std::vector<SampleRow> rows = split_rows(sample, delimiter);
      const auto is_wide = [](const SampleRow& row) { return row.width() > 1; };
      // "Paris, Texas" is one name.
      const auto reads_as_prose = [](const Row& row) {
        return row.text.find(", ") != row.text.npos;
      };
      const bool given = delimiters_.size() == 1;
      if (!given && (rows.empty() || !std::ranges::all_of(rows, is_wide) ||
                     std::ranges::all_of(sample, reads_as_prose)))
        continue;
      delimiter_ = delimiter;
      std::vector<std::size_t> filled;
      std::vector<std::size_t> addresses;
      for (std::size_t column = 0; !rows.empty() && column < rows[0].width(); ++column) {
        if (std::ranges::any_of(rows, [&](const SampleRow& row) { return !row[column].empty(); }))
          filled.push_back(column);
        if (column_is(rows, column, is_address)) addresses.push_back(column);
      }
      if (filled.size() == 1 || addresses.size() == 1) {
        column_ = addresses.size() == 1 ? addresses[0] : filled[0];
      } else if (!given) {
        rows_.fail(rows_.sample()[0].line,
                   fmt::format("there are several columns, and none is headed \"name\" or "
                               "\"handle\"; write one name on each line, add such a header, or "
                               "pass $(delimiter) {} to read the first column",
                               delimiter_name(delimiter)));
      }
      return;
    }
  }

  RowReader rows_;
  const ReadOptions& options_;
  std::vector<char> delimiters_{',', ';', '\t', '|'};
  char delimiter_ = no_delimiter;
  std::size_t column_ = 0;
  std::size_t skipped_ = 0;
};

}  // namespace

std::vector<std::string> read_names(const std::string& path, const ReadOptions& options,
                                    std::size_t max_names) {
  return NameReader(path, options).read(max_names);
}

}  // namespace wormpath
