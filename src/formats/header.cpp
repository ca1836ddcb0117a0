// A row is data unless there is evidence that it is not: it holds well-known column names, or it
// has words where every row below has numbers, handles or URLs.
#include "formats/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "formats/column_names.hpp"
#include "formats/missing_values.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::size_t searched_columns = 24;

/// Whether a cell is a number, handle, domain or URL. Such a cell is data, never a column name.
bool is_number_or_address(std::string_view cell) {
  return is_quantity(cell) || (cell.find_first_of("@./") != std::string_view::npos &&
                               cell.find(' ') == std::string_view::npos);
}

bool is_plain_text(std::string_view cell) {
  return !cell.empty() && !is_missing_word(cell) && !is_number_or_address(cell);
}

/// Whether a cell of `row` occurs again below, or differs from a cell there only in its
/// number, as "user1" does from "user7". Any two single letters also count as similar.
bool recurs_below(const SampleRow& row, std::size_t column, Sample below) {
  const auto stem = [](std::string_view id) {
    return id.substr(0, id.find_last_not_of("0123456789") + 1);
  };
  const std::string_view name = row[column];
  const auto is_similar = [&](std::string_view id) {
    return !id.empty() && !is_integer(id) &&
           (stem(id) == stem(name) || (id.size() == 1 && name.size() == 1));
  };
  return std::ranges::any_of(below, [&](const SampleRow& other) {
    return other.cells != row.cells && std::ranges::any_of(other.cells, is_similar);
  });
}

/// Whether two of the first cells are usual headings, at least one of them of nodes, and nothing
/// below resembles them.
bool has_likely_names(const SampleRow& row, Sample below) {
  const std::size_t width = std::min(row.width(), searched_columns);
  for (std::size_t second = 1; second < width && !below.empty(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      const bool are_roles = row[first].find_first_of("12") == std::string_view::npos &&
                             (are_in_reverse_order(row[first], row[second]) ||
                              are_in_reverse_order(row[second], row[first]));
      const bool is_node_and_context = kind_of_heading(row[first]) == HeadingKind::node &&
                                       kind_of_heading(row[second]) == HeadingKind::context;
      // Words such as "friend" and "parent" also describe links, after two ids.
      if ((first < 2 || kind_of_heading(row[0]) != HeadingKind::unknown) &&
          (are_roles || is_node_and_context || could_name_id_columns(row[first], row[second])) &&
          !recurs_below(row, first, below) && !recurs_below(row, second, below))
        return true;
    }
  }
  return false;
}

bool has_words_above_values(const SampleRow& row, Sample below) {
  const std::size_t first = row[0].empty() ? 1 : 0;
  if (!is_plain_text(row[first]) || !is_plain_text(row[first + 1])) return false;
  if (column_is(below, first, is_number_or_address) &&
      column_is(below, first + 1, is_number_or_address)) {
    return true;
  }
  // A word above one column of numbers counts only if the row is no wider than those below.
  if (below.empty() || row.width() > below[0].width() || row.width() < first + 3) return false;
  for (std::size_t column = first; column < std::min(row.width(), searched_columns); ++column) {
    if (is_plain_text(row[column]) && column_is(below, column, is_quantity))
      return !recurs_below(row, first, below) && !recurs_below(row, first + 1, below);
  }
  return false;
}

/// Whether there are too few rows to conclude that the words above them are a header. A short list
/// can easily have plain names in its first row and handles in the others.
bool has_too_few_rows(Sample below) {
  constexpr std::size_t convincing_rows = 10;
  if (below.size() == 1) return true;
  for (std::size_t column = below[0].width() > 2 ? 0 : 1; column < below[0].width(); ++column) {
    if (column_is(below, column, is_quantity)) return false;
  }
  return below.size() < convincing_rows;
}

/// Whether every cell is a usual heading, of nodes and of something else. A row of only two such
/// words, as in "Page,Time", counts as a pair of ids unless one of its columns holds numbers.
bool has_attribute_names(const SampleRow& row, Sample below) {
  const auto count = [&](HeadingKind kind) {
    return static_cast<std::size_t>(std::ranges::count(row.cells, kind, kind_of_heading));
  };
  const std::size_t nodes = count(HeadingKind::node);
  const std::size_t attributes = count(HeadingKind::measure);
  return nodes > 0 && attributes > 0 && nodes + attributes == row.width() &&
         (row.width() > 2 || column_is(below, 0, is_quantity) || column_is(below, 1, is_quantity));
}

/// Whether the row is a header whose first cell is empty, or is a word such as "index".
/// pandas numbers the columns from 0 if they have no names.
bool has_unnamed_index(const SampleRow& row, Sample below) {
  if (kind_of_heading(row[0]) != HeadingKind::index || below.empty() || below[0][0].empty())
    return false;
  if (row[1] == "0" && (row.width() == 2 || row[2] == "1")) return is_numbered(below);
  // A row of data whose first cell is missing has names that occur again.
  return is_plain_text(row[1]) && is_plain_text(row[2]) &&
         (is_numbered(below) ||
          (row[0].empty() && !recurs_below(row, 1, below) && !recurs_below(row, 2, below)));
}

/// What to do with a row that looks like a header when there are too few rows below it to be sure.
enum class IfUnsure : std::uint8_t { refuse, assume_header };

/// Searches the first rows of a file for a header and for titles above it.
class HeadingFinder {
 public:
  HeadingFinder(const Table& table, Sample rows) : table_(table), rows_(rows) {}

  /// Returns the position of the first row that `is_header` accepts, given that position.
  template <class Test>
  std::optional<std::size_t> first_where(Test is_header) const {
    for (std::size_t at = 0; at < searched_rows(); ++at) {
      if (is_header(at)) return at;
    }
    return std::nullopt;
  }

  /// Returns the position of a row with well-known names for the id columns, such as "from,to".
  std::optional<std::size_t> named_header() const {
    for (std::size_t at = 0; at < searched_rows(); ++at) {
      const std::optional<IdColumns> columns = named_id_columns(rows_[at].cells);
      if (!columns || is_sentence(at, *columns)) continue;
      if (count_titles(at) < at) {
        table_.fail(rows_[at].number,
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
      if (has_likely_names(row, below) || has_unnamed_index(row, below) ||
          has_attribute_names(row, below)) {
        return at;
      }
      if (!has_words_above_values(row, below)) continue;
      if (if_unsure == IfUnsure::refuse && has_too_few_rows(below)) {
        table_.fail(row.number,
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
    if (!table_.facts().is_split_at_spaces) return false;
    if (at + 1 == rows_.size() || rows_[at + 1].width() != rows_[at].width()) {
      return std::max(columns.source, columns.target) > 1 ||
             (at + 1 < rows_.size() && named_id_columns(rows_[at + 1].cells));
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
    return at == 0 && is_phrase &&
           (table_.facts().is_split_at_spaces || named_id_columns(rows_[header_at].cells));
  }

  const Table& table_;
  Sample rows_;
};

std::vector<std::size_t> columns_headed(std::span<const std::string> headings,
                                        std::string_view wanted) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> similar;
  const std::string folded = folded_heading(wanted);
  for (std::size_t column = 0; column < headings.size(); ++column) {
    if (headings[column] == wanted) exact.push_back(column);
    if (!folded.empty() && folded_heading(headings[column]) == folded) similar.push_back(column);
  }
  return exact.empty() ? similar : exact;
}

std::optional<std::size_t> find_header_row(const HeadingFinder& finder, Sample rows,
                                           const ReadOptions& options, RowsHold content) {
  std::optional<std::size_t> at =
      finder.first_where([&](std::size_t row) { return has_chosen_headings(rows[row], options); });
  if (!at && content == RowsHold::names)
    at = finder.first_where([&](std::size_t row) { return heads_list_of_names(rows, row); });
  if (!at && !options.group_by.empty())
    at =
        finder.first_where([&](std::size_t row) { return heads_group_labels(rows, row, options); });
  if (!at) at = finder.named_header();
  if (!at) at = finder.inferred_header(options.header ? IfUnsure::assume_header : IfUnsure::refuse);
  if (!at && options.header) at = content == RowsHold::names ? 0 : finder.leading_non_pairs();
  return at;
}

}  // namespace

std::optional<std::size_t> Header::find(std::string_view heading) const {
  const std::vector<std::size_t> columns = columns_headed(headings, heading);
  return columns.empty() ? std::nullopt : std::optional(columns[0]);
}

std::size_t Header::select(const Table& table, std::string_view choice,
                           std::string_view option) const {
  choice = trim_blanks(choice);
  const std::size_t number = parse_number<std::size_t>(choice).value_or(0);
  const std::size_t width = std::max(headings.size(), widest(table.sample()));
  if (number > 0 && (number <= width || table.sample().empty())) return number - 1;
  const std::vector<std::size_t> columns = columns_headed(headings, choice);
  if (columns.size() == 1) return columns[0];
  table.fail(0, fmt::format("there {} {}. {}; give $({}) headings, or numbers from 1",
                            columns.empty() ? "is no column" : "are several columns",
                            excerpt(choice), describe(table), option));
}

std::string Header::describe(const Table& table) const {
  constexpr std::size_t most_headings = 40;
  constexpr std::size_t heading_bytes = 32;
  constexpr std::size_t row_bytes = 160;
  std::string text = headings.empty() ? "No header was recognized" : "The headings are";
  for (std::size_t column = 0; column < std::min(headings.size(), most_headings); ++column) {
    text += fmt::format("{} {} {}", column == 0 ? "" : ",", column + 1,
                        excerpt(headings[column], heading_bytes));
  }
  if (headings.size() > most_headings) text += " and more";
  if (rows_above_data < table.sample().size())
    text += ", and the first row is " + excerpt(table.sample()[rows_above_data].text, row_bytes);
  return text;
}

bool has_chosen_headings(const SampleRow& row, const ReadOptions& options) {
  const auto is_present = [&](const std::string& choice) {
    return is_integer(choice) || !columns_headed(row.cells, trim_blanks(choice)).empty();
  };
  return !std::ranges::all_of(options.columns, is_integer) &&
         std::ranges::all_of(options.columns, is_present);
}

bool heads_group_labels(Sample rows, std::size_t at, const ReadOptions& options) {
  const SampleRow& row = rows[at];
  if (options.group_by.empty() || is_integer(options.group_by) || row.width() < 2) return false;
  const std::vector<std::size_t> columns = columns_headed(row.cells, trim_blanks(options.group_by));
  // A user who gives a label in place of the heading would lose the rows above its first use.
  return !columns.empty() && std::ranges::none_of(rows, [&](const SampleRow& other) {
    return other[columns[0]] == row[columns[0]] && other.cells != row.cells;
  });
}

bool heads_list_of_names(Sample rows, std::size_t at) {
  constexpr std::size_t most_columns = 256;
  const SampleRow& row = rows[at];
  if (at > 0 && (row.width() < 2 || (!row.after_blank && rows[0].could_be_pair()))) return false;
  for (std::size_t column = 0; column < std::min(row.width(), most_columns); ++column) {
    const std::optional<NameRank> rank = rank_of_heading(row[column]);
    if (!rank) continue;
    // An account can be called "github" or "my_login", so these need more to be a heading.
    const bool is_alone = row.width() == 1 || row.text.find(", ") != std::string::npos;
    if (rank->kind == NameRank::Kind::other_account && is_alone) continue;
    if (rank->kind == NameRank::Kind::service_account && is_alone &&
        row[column].find_first_of(" _") == std::string_view::npos)
      continue;
    const auto repeats_it = [&](const SampleRow& other) {
      return other[column] == row[column] && other.cells != row.cells;
    };
    if (std::ranges::none_of(rows.subspan(at + 1), repeats_it)) return true;
  }
  return false;
}

Header find_header(const Table& table, const ReadOptions& options, RowsHold content) {
  const TableFacts& facts = table.facts();
  const Sample rows = top_rows(table.sample());
  if (!facts.headings.empty() || rows.empty()) return {facts.headings};
  const HeadingFinder finder(table, rows);
  const std::optional<std::size_t> at =
      options.header == false ? std::nullopt : find_header_row(finder, rows, options, content);
  if (at) {
    Header header{rows[*at].cells, *at, *at + 1};
    // Spaces cut a heading of several words apart, so that the words are not above their columns.
    const std::size_t width = narrowest(rows.subspan(*at + 1));
    const std::optional<IdColumns> named = named_id_columns(header.headings);
    if (facts.is_split_at_spaces && width < header.headings.size() &&
        (!named || std::max(named->source, named->target) >= width))
      header.headings.clear();
    return header;
  }
  const bool may_have_titles = options.header != false && content == RowsHold::pairs;
  const std::size_t titles = may_have_titles ? finder.titles_without_header() : 0;
  for (const std::vector<std::string>& words : facts.comment_headings) {
    if (words.size() == rows[titles].width() &&
        (named_id_columns(words) || has_chosen_headings({.cells = words}, options)))
      return {words, titles, titles};
  }
  return {{}, titles, titles};
}

}  // namespace wormpath
