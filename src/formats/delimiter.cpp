// An id may contain any delimiter, so the mere presence of a character proves nothing. If a header
// names the id columns, its delimiter is used. Without such a header, the delimiter must split at
// least half of the rows. A tab is preferred to punctuation, and punctuation to spaces.
#include "formats/delimiter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "formats/column_names.hpp"
#include "formats/header.hpp"
#include "formats/sample.hpp"
#include "text/characters.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

constexpr std::pair<char, std::string_view> delimiter_names[] = {
    {'\t', "tab"}, {',', "comma"}, {';', "semicolon"}, {'|', "pipe"}, {' ', "space"}};

using Rows = std::span<const Row>;

bool contains(std::string_view text, char byte) {
  return text.find(byte) != std::string_view::npos;
}

bool ids_contain(const SampleRow& row, char byte) {
  return contains(row[0], byte) || contains(row[1], byte);
}

std::optional<char> header_delimiter(Rows rows, const ReadOptions& options) {
  for (std::size_t at = 0; at < rows.size() && at <= max_title_rows; ++at) {
    for (const char delimiter : {'\t', ',', ';', '|'}) {
      const SampleRow row = split_row(rows[at], delimiter);
      if ((named_id_columns(row.cells) || has_chosen_headings(row, options)) &&
          (at + 1 == rows.size() || split_row(rows[at + 1], delimiter).width() > 1)) {
        return delimiter;
      }
    }
  }
  const SampleRow words = split_row(rows[0], ' ');
  const bool is_plain_header = words.width() == 2 && named_id_columns(words.cells) &&
                               split_row(rows.back(), ' ').width() == 2;
  return is_plain_header ? std::optional(' ') : std::nullopt;
}

/// Whether spaces separate the ids, and `delimiter` appears only in what follows, as in "1 2 0,5".
bool appears_only_after_ids(const Row& row, char delimiter) {
  const SampleRow words = split_row(row, ' ');
  if (words.width() < 2 || ids_contain(words, delimiter)) return false;
  if (delimiter == '\t') {
    const std::string_view first_cell = std::string_view(row.text).substr(0, row.text.find('\t'));
    return is_integer(words[0]) && is_integer(words[1]) && contains(trim_blanks(first_cell), ' ');
  }
  return words.width() == 2 || (is_integer(words[0]) && is_integer(words[1])) ||
         is_quantity(words[2]);
}

/// Whether the row is two titles as Wikipedia's URLs spell them, such as "Paris,_Texas Rome".
bool is_pair_of_wiki_titles(const Row& row) {
  return row.text.find(",_") != std::string::npos && split_row(row, ' ').width() == 2;
}

/// Whether the row is two URLs with a space between them. A URL may contain punctuation, but never
/// a space.
bool is_pair_of_urls(const Row& row) {
  const SampleRow words = split_row(row, ' ');
  return words.width() == 2 && words[0].starts_with("http") && words[1].starts_with("http") &&
         words[0].find("://") == words[0].rfind("://") &&
         words[0].find_last_of(",;|") != words[0].size() - 1;
}

bool splits(const Row& row, char delimiter) {
  const SampleRow split = split_row(row, delimiter);
  if (delimiter == ' ') return split.could_be_pair();
  // A row with a missing value, such as "ann,", counts too, unless spaces could separate its ids.
  if (!split.could_be_pair() && (split.width() < 2 || split_row(row, ' ').could_be_pair()))
    return false;
  if (appears_only_after_ids(row, delimiter)) return false;
  if (delimiter != '\t') return !is_pair_of_urls(row);
  // In "a,\tb" the tab is padding.
  return !split[0].ends_with(',') && !split[0].ends_with(';');
}

std::size_t count_split(Rows rows, char delimiter) {
  return std::count_if(rows.begin(), rows.end(),
                       [&](const Row& row) { return splits(row, delimiter); });
}

/// Whether some rows are split by tabs and others by spaces, with no space inside any id.
bool mixes_tabs_and_spaces(Rows rows) {
  const std::size_t width = split_row(rows.back(), ' ').width();
  return count_split(rows, '\t') < rows.size() &&
         std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
           const SampleRow words = split_row(row, ' ');
           return words.width() == width &&
                  (!splits(row, '\t') || words.cells == split_row(row, '\t').cells);
         });
}

/// Whether `delimiter` fits the rows better than `rival` does.
bool fits_better(Rows rows, char delimiter, char rival) {
  // The top rows are ignored, because a title or header may contain either character.
  const Rows body = rows.subspan(std::min(rows.size() / 3, max_title_rows));
  const auto is_regular = [&](char candidate) {
    const std::vector<SampleRow> split = split_rows(body, candidate);
    return std::all_of(split.begin(), split.end(), [&](const SampleRow& row) {
      return row.could_be_pair() && row.width() == split[0].width();
    });
  };
  if (is_regular(delimiter) != is_regular(rival)) return is_regular(delimiter);
  return std::none_of(body.begin(), body.end(), [&](const Row& row) {
    return ids_contain(split_row(row, delimiter), rival);
  });
}

[[noreturn]] void fail_ambiguous(const RowReader& rows, char one, char other) {
  const Row& row = rows.sample().back();
  rows.fail(row.line, fmt::format("{0} could be split at a {1} or a {2}; pass $(delimiter) {1} or "
                                  "$(delimiter) {2}",
                                  excerpt(row.text), delimiter_name(one), delimiter_name(other)));
}

/// Returns the comma, semicolon or pipe that splits at least half of the rows, or else a space.
char punctuation_or_space(const RowReader& reader) {
  const Rows rows = reader.sample();
  const auto wiki_rows =
      static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), is_pair_of_wiki_titles));
  if (wiki_rows == rows.size()) fail_ambiguous(reader, ',', ' ');
  char best = ' ';
  for (const char candidate : {',', ';', '|'}) {
    const std::size_t count = count_split(rows, candidate);
    if (count * 2 < rows.size() || (candidate == ',' && count == wiki_rows)) continue;
    if (best == ' ' || fits_better(rows, candidate, best)) {
      best = candidate;
    } else if (!fits_better(rows, best, candidate)) {
      fail_ambiguous(reader, best, candidate);
    }
  }
  return best;
}

}  // namespace

char parse_delimiter(std::string_view name) {
  for (const auto& [delimiter, known_name] : delimiter_names) {
    if (name == known_name || name == std::string_view(&delimiter, 1)) return delimiter;
  }
  throw Error(ErrorKind::input_file,
              fmt::format("unknown $(delimiter) {}; use comma, semicolon, tab, space or pipe",
                          excerpt(name)));
}

std::string delimiter_name(char delimiter) {
  for (const auto& [known_delimiter, name] : delimiter_names) {
    if (delimiter == known_delimiter) return std::string(name);
  }
  return excerpt({&delimiter, 1});
}

char detect_delimiter(const RowReader& rows, const ReadOptions& options) {
  const Rows sample = rows.sample();
  if (sample.empty()) return ' ';
  if (count_split(sample, '\t') > 0 && mixes_tabs_and_spaces(sample)) return ' ';
  if (const std::optional<char> delimiter = header_delimiter(sample, options)) return *delimiter;
  if (count_split(sample, '\t') * 2 >= sample.size()) return '\t';
  const char delimiter = punctuation_or_space(rows);
  if (delimiter != ' ' || count_split(sample, ' ') * 2 >= sample.size()) return delimiter;
  // No delimiter splits these rows into pairs, so reading will fail. Return the one that the file
  // seems to use, so that the error message names it.
  const std::string& last = sample.back().text;
  const std::size_t found = last.find_first_of(",;|\t");
  return found == std::string::npos ? ' ' : last[found];
}

char detect_delimiter_of_names(const RowReader& rows, const ReadOptions& options) {
  const Rows sample = rows.sample();
  constexpr std::array candidates{',', ';', '\t', '|'};
  const Rows top = sample.first(std::min(sample.size(), max_title_rows));
  for (std::size_t at = 0; at < top.size() && options.header != false; ++at) {
    for (const char delimiter : candidates) {
      const std::vector<SampleRow> split = split_rows(top, delimiter);
      if (heads_group_labels(split, at, options)) return delimiter;
      if (heads_list_of_names(split, at) || has_chosen_headings(split[at], options))
        return split[at].width() > 1 ? delimiter : whole_line;
    }
  }
  const Rows data = sample.subspan(options.header == true && !sample.empty() ? 1 : 0);
  // "Paris, Texas" is one name, unless the user speaks of columns.
  const auto is_prose = [](const Row& row) { return row.text.find(", ") != std::string::npos; };
  const bool is_roster = !options.group_by.empty();
  if (options.columns.empty() && !is_roster && std::ranges::all_of(data, is_prose))
    return whole_line;
  for (const char delimiter : candidates) {
    const auto is_wide = [&](const Row& row) { return split_row(row, delimiter).width() > 1; };
    if (std::ranges::all_of(data, is_wide)) return delimiter;
  }
  const bool asks_for_more = is_roster || (!options.columns.empty() && options.columns[0] != "1");
  return asks_for_more ? detect_delimiter(rows, options) : whole_line;
}

}  // namespace wormpath
