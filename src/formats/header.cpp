// A row is data unless there is evidence that it is not: it holds well-known column names, or it
// has words where every row below has numbers, handles or URLs.
#include "formats/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "formats/column_names.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// A number, handle, domain or URL: nobody names a column so.
bool is_number_or_address(std::string_view cell) {
  return is_quantity(cell) || (cell.find_first_of("@./") != std::string_view::npos &&
                               cell.find(' ') == std::string_view::npos);
}

bool is_plain_text(std::string_view cell) {
  return !cell.empty() && !is_number_or_address(cell);
}

/// Whether `name` is among the ids below, or is one of a series with them: "user1" and "user7".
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

/// A short list may well mix plain names with handles, or have one pair of each kind.
bool has_too_few_rows(Sample below) {
  constexpr std::size_t convincing_rows = 10;
  if (below.size() == 1) return true;
  return below.size() < convincing_rows && !column_is(below, below[0].width() - 1, is_quantity) &&
         !column_is(below, 1, is_quantity);
}

/// Two words such as "Page" and "Time" are a pair of ids unless numbers stand below one.
bool has_attribute_names(const SampleRow& row, Sample below) {
  return names_ids_and_attributes(row) &&
         (row.width() > 2 || column_is(below, 0, is_quantity) || column_is(below, 1, is_quantity));
}

/// pandas and R leave the name of the index column empty.
bool has_unnamed_index(const SampleRow& row, Sample below) {
  return row[0].empty() && is_plain_text(row[1]) && is_plain_text(row[2]) && !below.empty() &&
         !below[0][0].empty();
}

class HeadingFinder {
 public:
  HeadingFinder(const RowReader& reader, Sample rows, char delimiter)
      : reader_(reader), rows_(rows), delimiter_(delimiter) {}

  std::optional<std::size_t> named_header() const {
    for (std::size_t at = 0; at < searched_rows(); ++at) {
      const std::optional<IdColumns> columns = named_id_columns(rows_[at]);
      if (!columns || is_sentence(at, *columns)) continue;
      if (count_titles(at) < at) {
        reader_.fail(rows_[at].row->line,
                     fmt::format("{} looks like a header, but the rows above it look like data; "
                                 "start titles with #, or pass $(no_header) if all of it is data",
                                 excerpt(rows_[at].row->text)));
      }
      return at;
    }
    return std::nullopt;
  }

  /// `must_exist` is set when the user has said that there is a header.
  std::optional<std::size_t> inferred_header(bool must_exist) const {
    for (std::size_t at = 0; at < searched_rows() && count_titles(at) == at; ++at) {
      const SampleRow& row = rows_[at];
      const Sample below = rows_.subspan(at + 1);
      if (has_likely_names(row, below, 0) || has_unnamed_index(row, below) ||
          has_attribute_names(row, below) ||
          (is_numbered(below) && has_likely_names(row, below, 1))) {
        return at;
      }
      if (!has_words_above_values(row, below)) continue;
      if (!must_exist && has_too_few_rows(below)) {
        reader_.fail(row.row->line,
                     fmt::format("{} could be a header or a pair of ids; pass $(header) or "
                                 "$(no_header)",
                                 excerpt(row.row->text)));
      }
      return at;
    }
    return std::nullopt;
  }

  /// Rows that cannot be pairs, such as "Export of May" above comma-separated ones.
  std::size_t leading_non_pairs() const {
    std::size_t count = 0;
    while (count + 1 < searched_rows() && !rows_[count].could_be_pair()) ++count;
    return rows_[count].could_be_pair() ? count : 0;
  }

  /// With no header below it, a title differs from a broken pair only in how it is set off.
  std::size_t titles_without_header() const {
    const std::size_t count = leading_non_pairs();
    const Sample titles = rows_.first(count);
    const Sample below = rows_.subspan(count);
    const bool is_set_off = below[0].row->after_blank || column_is(below, 0, is_number_or_address);
    const bool is_prose = std::all_of(titles.begin(), titles.end(), [](const SampleRow& row) {
      return row.width() > 0 && is_plain_text(row[0]) &&
             row[0].find_first_of(",;\t|") == row[0].npos;
    });
    return is_set_off && is_prose ? count : 0;
  }

 private:
  std::size_t searched_rows() const { return std::min(rows_.size(), max_title_rows + 1); }

  /// Split at spaces, "Links from Ann to Bob" has the cells "from" and "to".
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
    if (row.width() != rows_[header_at].width() || rows_[header_at].row->after_blank) return true;
    if (row[0].ends_with(':') || std::count(row.cells.begin(), row.cells.end(), "") > 0)
      return true;
    if (column_is(rows_.subspan(header_at + 1), 0, is_quantity)) return true;
    // "Edge list" splits just as a pair does, so little else is taken for such a title.
    const bool is_phrase =
        row[0][0] >= 'A' && row[0][0] <= 'Z' && row.row->text.find(' ') != std::string::npos;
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
  if (!header_at) header_at = finder.inferred_header(header.has_value());
  if (!header_at && header.has_value()) header_at = finder.leading_non_pairs();
  if (header_at) return {.title_rows = *header_at, .has_header = true};
  return {.title_rows = finder.titles_without_header()};
}

}  // namespace wormpath
