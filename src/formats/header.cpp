// A row is data unless there is evidence that it is not: it holds well-known column names, or it
// has words where every row below has numbers, handles or URLs.
#include "formats/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "formats/column_names.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Whether a cell is a number, handle, domain or URL. Such a cell is data, never a column name.
bool is_number_or_address(std::string_view cell) {
  return is_quantity(cell) || (cell.find_first_of("@./") != std::string_view::npos &&
                               cell.find(' ') == std::string_view::npos);
}

bool is_plain_text(std::string_view cell) {
  return !cell.empty() && !is_number_or_address(cell);
}

/// Whether `name` occurs among the ids below, or differs from one only in its number, as "user1"
/// does from "user7". Any two single letters also count as similar.
bool has_similar_id(std::string_view name, Sample below, std::size_t first_column) {
  const auto stem = [](std::string_view id) {
    return id.substr(0, id.find_last_not_of("0123456789") + 1);
  };
  const auto is_similar = [&](std::string_view id) {
    if (id == name) return true;
    if (is_integer(id)) return false;
    return stem(id) == stem(name) || (id.size() == 1 && name.size() == 1);
  };
  return std::any_of(below.begin(), below.end(), [&](const SampleRow& row) {
    return is_similar(row[first_column]) || is_similar(row[first_column + 1]);
  });
}

bool has_likely_names(const SampleRow& row, Sample below, std::size_t column) {
  return !below.empty() && could_name_id_columns(row[column], row[column + 1]) &&
         !has_similar_id(row[column], below, column) &&
         !has_similar_id(row[column + 1], below, column);
}

bool has_words_above_values(const SampleRow& row, Sample below) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  if (!is_plain_text(row[first]) || !is_plain_text(row[first + 1])) return false;
  if (column_is(below, first, is_number_or_address) &&
      column_is(below, first + 1, is_number_or_address)) {
    return true;
  }
  // A word above a column of weights counts only if the row is no wider than those below.
  if (below.empty() || row.width() > below[0].width()) return false;
  for (std::size_t column = first + 2; column < row.width(); ++column) {
    if (is_plain_text(row[column]) && column_is(below, column, is_quantity)) {
      return !has_similar_id(row[first], below, first) &&
             !has_similar_id(row[first + 1], below, first);
    }
  }
  return false;
}

/// Whether there are too few rows to conclude that the words above them are a header. A short list
/// can easily have plain names in its first row and handles in the others.
bool has_too_few_rows(Sample below) {
  constexpr std::size_t convincing_rows = 10;
  if (below.size() == 1) return true;
  return below.size() < convincing_rows && !column_is(below, below[0].width() - 1, is_quantity) &&
         !column_is(below, 1, is_quantity);
}

/// Whether the row names id and attribute columns. A row of only two such words, as in "Page,Time",
/// counts as a pair of ids unless one of its columns holds numbers.
bool has_attribute_names(const SampleRow& row, Sample below) {
  return names_ids_and_attributes(row) &&
         (row.width() > 2 || column_is(below, 0, is_quantity) || column_is(below, 1, is_quantity));
}

/// Whether the row is a header with an empty first cell, as pandas and R write above their index.
bool has_unnamed_index(const SampleRow& row, Sample below) {
  return row[0].empty() && is_plain_text(row[1]) && is_plain_text(row[2]) && !below.empty() &&
         !below[0][0].empty();
}

/// What to do with a row that looks like a header when there are too few rows below it to be sure.
enum class IfUnsure : std::uint8_t { refuse, assume_header };

/// Searches the first rows of a file for a header and for titles above it.
class HeadingFinder {
 public:
  HeadingFinder(const RowReader& reader, Sample rows, char delimiter)
      : reader_(reader), rows_(rows), delimiter_(delimiter) {}

  /// Returns the position of a row with well-known names for the id columns, such as "from,to".
  std::optional<std::size_t> named_header() const {
    for (std::size_t at = 0; at < searched_rows(); ++at) {
      const std::optional<IdColumns> columns = named_id_columns(rows_[at]);
      if (!columns || is_sentence(at, *columns)) continue;
      if (count_titles(at) < at) {
        reader_.fail(rows_[at].number,
                     fmt::format("{} looks like a header, but the rows above it look like data; "
                                 "start titles with #, or pass $(no_header) if all of it is data",
                                 excerpt(rows_[at].text)));
      }
      return at;
    }
    return std::nullopt;
  }

  /// Returns the position of a row that looks like a header by contrast with the rows below it.
  std::optional<std::size_t> inferred_header(IfUnsure if_unsure) const {
    for (std::size_t at = 0; at < searched_rows() && count_titles(at) == at; ++at) {
      const SampleRow& row = rows_[at];
      const Sample below = rows_.subspan(at + 1);
      if (has_likely_names(row, below, 0) || has_unnamed_index(row, below) ||
          has_attribute_names(row, below) ||
          (is_numbered(below) && has_likely_names(row, below, 1))) {
        return at;
      }
      if (!has_words_above_values(row, below)) continue;
      if (if_unsure == IfUnsure::refuse && has_too_few_rows(below)) {
        reader_.fail(row.number,
                     fmt::format("{} could be a header or a pair of ids; pass $(header) or "
                                 "$(no_header)",
                                 excerpt(row.text)));
      }
      return at;
    }
    return std::nullopt;
  }

  /// Counts the top rows that cannot be pairs, such as "Export of May" above comma-separated rows.
  std::size_t leading_non_pairs() const {
    std::size_t count = 0;
    while (count + 1 < searched_rows() && !rows_[count].could_be_pair()) ++count;
    return rows_[count].could_be_pair() ? count : 0;
  }

  /// Counts the title rows of a file that has no header. A title looks like a pair that lacks an
  /// id, so it counts only if it is followed by a blank line, or by numbers, handles or URLs.
  std::size_t titles_without_header() const {
    const std::size_t count = leading_non_pairs();
    const Sample titles = rows_.first(count);
    const Sample below = rows_.subspan(count);
    const bool is_set_off = below[0].after_blank || column_is(below, 0, is_number_or_address);
    const bool is_prose = std::all_of(titles.begin(), titles.end(), [](const SampleRow& row) {
      return row.width() > 0 && is_plain_text(row[0]) &&
             row[0].find_first_of(",;\t|") == row[0].npos;
    });
    return is_set_off && is_prose ? count : 0;
  }

 private:
  std::size_t searched_rows() const { return std::min(rows_.size(), max_title_rows + 1); }

  /// Whether the row is a title that only looks like a header. For example, "Links from Ann to Bob"
  /// has the cells "from" and "to" when it is split at spaces.
  bool is_sentence(std::size_t at, IdColumns columns) const {
    if (delimiter_ != ' ') return false;
    if (at + 1 == rows_.size() || rows_[at + 1].width() != rows_[at].width()) {
      return std::max(columns.source, columns.target) > 1 ||
             (at + 1 < rows_.size() && named_id_columns(rows_[at + 1]));
    }
    return false;
  }

  /// How many of the rows above the header at `header_at` could be titles.
  std::size_t count_titles(std::size_t header_at) const {
    std::size_t at = 0;
    while (at < header_at && could_be_title(at, header_at)) ++at;
    return at;
  }

  bool could_be_title(std::size_t at, std::size_t header_at) const {
    const SampleRow& row = rows_[at];
    if (!row.could_be_pair()) return true;
    if (is_number_or_address(row[0]) && is_number_or_address(row[1])) return false;
    if (row.width() != rows_[header_at].width() || rows_[header_at].after_blank) return true;
    if (row[0].ends_with(':') || std::count(row.cells.begin(), row.cells.end(), "") > 0)
      return true;
    if (column_is(rows_.subspan(header_at + 1), 0, is_quantity)) return true;
    // A title such as "Edge list" splits into two cells as a pair does. It is accepted only as the
    // first row, and only if it starts with a capital letter and contains a space.
    const bool is_phrase =
        row[0][0] >= 'A' && row[0][0] <= 'Z' && row.text.find(' ') != std::string::npos;
    return at == 0 && is_phrase && (delimiter_ == ' ' || named_id_columns(rows_[header_at]));
  }

  const RowReader& reader_;
  Sample rows_;
  char delimiter_;
};

}  // namespace

Heading find_heading(const RowReader& reader, Sample rows, char delimiter,
                     std::optional<bool> header) {
  if (rows.empty() || !header.value_or(true)) return {};
  const HeadingFinder finder(reader, rows, delimiter);
  std::optional<std::size_t> header_at = finder.named_header();
  if (!header_at)
    header_at =
        finder.inferred_header(header.has_value() ? IfUnsure::assume_header : IfUnsure::refuse);
  if (!header_at && header.has_value()) header_at = finder.leading_non_pairs();
  if (header_at) return {.title_rows = *header_at, .has_header = true};
  return {.title_rows = finder.titles_without_header()};
}

}  // namespace wormpath
