#include "formats/lookalikes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "text/characters.hpp"
#include "text/file_kind.hpp"

namespace wormpath {
namespace {

template <typename Test>
bool all_cells(Sample data, Test test) {
  return std::all_of(data.begin(), data.end(), [&](const SampleRow& row) {
    return std::all_of(row.cells.begin(), row.cells.end(), test);
  });
}

bool is_constant(Sample data, std::size_t column) {
  return std::all_of(data.begin(), data.end(),
                     [&](const SampleRow& row) { return row[column] == data[0][column]; });
}

bool some_source_is_a_target(Sample data) {
  std::set<std::string_view> sources;
  for (const SampleRow& row : data) sources.insert(row[0]);
  return std::any_of(data.begin(), data.end(),
                     [&](const SampleRow& row) { return sources.contains(row[1]); });
}

/// Whether the first two words of each row are the ids, as in "ann bob friend". They are not in
/// "Jon Snow Arya Stark" or in "ann follows bob".
bool first_two_words_are_ids(Sample data) {
  const auto is_number_or_handle = [](std::string_view cell) {
    return is_integer(cell) || cell.find_first_of("@/") != std::string_view::npos;
  };
  return column_is(data, 2, is_quantity) ||
         (column_is(data, 0, is_number_or_handle) && column_is(data, 1, is_number_or_handle)) ||
         some_source_is_a_target(data) || (is_constant(data, 2) && !is_constant(data, 1));
}

/// Whether a space follows only one of the first two commas, as in "Paris, Texas,Rome".
bool has_comma_inside_id(const SampleRow& row) {
  const std::string_view text = row.text;
  if (row[2].empty() || text.find('"') != std::string_view::npos) return false;
  const std::size_t first = text.find(',');
  const std::size_t second = text.find(',', first + 1);
  return (text[first + 1] == ' ') != (text[second + 1] == ' ');
}

/// Whether the row could be the first line of a METIS file, which holds the counts of nodes and
/// edges and an optional format code.
bool has_metis_counts(const SampleRow& row) {
  return row.width() >= 2 && row.width() <= 4 && (row.width() == 2 || row[2].size() <= 3) &&
         row[2].find_first_not_of("01") == std::string_view::npos;
}

bool has_metis_name(std::string_view name) {
  if (name.ends_with(".gz")) name.remove_suffix(3);
  return name.ends_with(".graph") || name.ends_with(".metis");
}

bool is_flag(std::string_view cell) {
  static const std::set<std::string> words{
      "true", "false", "yes", "no",  "y",    "n",      "t",    "f",    "on",        "off",
      "null", "none",  "nan", "n/a", "wahr", "falsch", "vrai", "faux", "verdadero", "falso"};
  return cell.empty() || words.contains(ascii_lowercase(cell));
}

/// Whether a cell is a date such as "2024-05-17" or "17/05/2024", with or without a time.
bool is_date(std::string_view cell) {
  std::string shape(cell.substr(0, cell.find_first_of("T ")));
  std::ranges::replace_if(
      shape, [](char c) { return c >= '0' && c <= '9'; }, '9');
  std::ranges::replace_if(
      shape, [](char c) { return c == '/' || c == '.'; }, '-');
  static const std::set<std::string> shapes{"9999-99-99", "99-99-9999", "9-99-9999", "99-9-9999",
                                            "9-9-9999"};
  return shapes.contains(shape);
}

bool is_decimal(std::string_view cell) {
  return is_quantity(cell) && !is_integer(cell);
}

bool is_bit(std::string_view cell) {
  return cell == "0" || cell == "1";
}

bool is_word(std::string_view cell) {
  return !is_quantity(cell);
}

/// Returns "flags", "dates" or "measurements" if `column` holds only such values and the column
/// `other` holds none. Returns "" if `column` could hold ids.
std::string_view attribute_kind(Sample data, std::size_t column, std::size_t other) {
  const auto only_here = [&](bool (*test)(std::string_view)) {
    return column_is(data, column, test) &&
           std::ranges::none_of(data, [&](const SampleRow& row) { return test(row[other]); });
  };
  const auto is_whole_word = [&](const SampleRow& row) { return row[column].size() > 3; };
  // A node may well be called "n" or "no", so a very short file needs a longer word such as "true".
  if (only_here(is_flag) && (data.size() > 3 || std::ranges::any_of(data, is_whole_word)) &&
      !std::ranges::all_of(data, [&](const SampleRow& row) { return row[column].empty(); }))
    return "flags";
  if (only_here(is_date)) return "dates";
  if (!column_is(data, other, is_word) || data.size() < 3) return "";
  return only_here(is_bit) ? "flags" : only_here(is_decimal) ? "measurements" : "";
}

bool has_open_bracket(std::string_view cell) {
  constexpr std::string_view brackets = "()[]{}";
  const std::size_t kind = cell.empty() ? std::string_view::npos : brackets.find(cell.front());
  const bool is_group = kind != std::string_view::npos && kind % 2 == 0;
  const auto open = [&](std::size_t at) {
    return std::ranges::count(cell, brackets[at]) > std::ranges::count(cell, brackets[at + 1]);
  };
  return is_group ? open(kind) : open(0);
}

}  // namespace

void refuse_structured_formats(const RowReader& rows) {
  constexpr std::size_t searched_rows = 12;
  std::string_view format;
  const std::vector<Row>& sample = rows.sample();
  for (std::size_t at = 0; at < std::min(sample.size(), searched_rows); ++at) {
    const std::string_view found = structured_format(sample[at].text);
    // Below the first row, only the root element after an XML declaration, the problem line after
    // DIMACS comments and Pajek's "*Vertices" count. Any other match there is an unusual id.
    const bool counts = at == 0 || (format == "XML" && found != "JSON") ||
                        (found == "DIMACS" && sample[0].text.starts_with('c')) || found == "Pajek";
    if (counts && !found.empty()) format = found;
  }
  if (format.empty()) return;
  rows.fail(sample[0].line, fmt::format("this is {}, which is not read; export the links as CSV "
                                        "with the columns source and target",
                                        format));
}

void refuse_labelled_matrix(const RowReader& rows, const SampleRow& header, Sample data) {
  if (data.size() < 2 || header.width() < 3) return;
  for (std::size_t at = 0; at < data.size(); ++at) {
    if (data[at][0] != header[at + 1]) return;
  }
  rows.fail(header.number,
            "this is an adjacency matrix, which is not read; write one pair of ids on each line");
}

void refuse_adjacency(const RowReader& rows, Sample data, char delimiter, bool has_header) {
  const std::size_t line = data[0].number;
  if (data[0].width() > 2 && data.size() > 2 && data.size() <= data[0].width() &&
      all_cells(data, [](const std::string& cell) { return cell == "0" || cell == "1"; })) {
    rows.fail(line,
              "this is an adjacency matrix, which is not read; write one pair of ids on each line");
  }
  if (has_header || delimiter != ' ' || !all_cells(data, is_integer)) return;
  const bool is_ragged = std::any_of(data.begin(), data.end(), [&](const SampleRow& row) {
    return row.width() > 2 && row.width() != data[0].width();
  });
  const bool has_size_line =
      data.size() > 1 && data[0].width() == 3 && data[0][0] == data[0][1] && data[1].width() == 2;
  if (has_size_line && !has_metis_counts(data[0])) {
    rows.fail(
        line,
        "this looks like a Matrix Market size line without its banner; pass $(header) to skip it");
  }
  if ((is_ragged || has_metis_name(rows.name())) && has_metis_counts(data[0])) {
    rows.fail(line,
              "this looks like METIS or another adjacency list, which is not read; write one pair "
              "of ids on each line, or pass $(delimiter) space if each line begins with one");
  }
}

void refuse_unclear_columns(const RowReader& rows, Sample data, char delimiter) {
  const auto is_filled = [](std::string_view cell) { return !cell.empty(); };
  const auto is_name = [](std::string_view cell) { return !cell.empty() && !is_quantity(cell); };
  if (!column_is(data, 2, is_filled)) return;
  const SampleRow& first = data[0];
  if (is_numbered(data) && column_is(data, 1, is_name) && column_is(data, 2, is_name)) {
    rows.fail(first.number,
              "the first column could hold ids or row numbers; add a header that names the id "
              "columns source and target");
  }
  if (delimiter == ' ' && !first_two_words_are_ids(data)) {
    rows.fail(first.number, fmt::format("{} has more than two words; put ids that hold spaces in "
                                        "quotes, or pass $(delimiter) space to read the first two",
                                        excerpt(first.text)));
  }
  if (delimiter == ',' && !column_is(data, 2, is_quantity) &&
      std::all_of(data.begin(), data.end(), has_comma_inside_id)) {
    rows.fail(first.number, fmt::format("{} seems to have a comma inside an id; put that id in "
                                        "quotes, or pass $(delimiter) comma to read the first two "
                                        "columns",
                                        excerpt(first.text)));
  }
}

void refuse_attribute_column(const RowReader& rows, Sample data, IdColumns columns) {
  for (const auto& [column, other] :
       {std::pair(columns.target, columns.source), std::pair(columns.source, columns.target)}) {
    const std::string_view kind = attribute_kind(data, column, other);
    if (kind.empty()) continue;
    rows.fail(data[0].number,
              fmt::format(
                  "column {} holds {} such as {}, not nodes, so this is not a list of links; each "
                  "row needs two nodes, under a header that names their columns source and target",
                  column + 1, kind, excerpt(data[0][column])));
  }
}

void refuse_cut_ids(const RowReader& rows, Sample data, IdColumns columns) {
  for (const SampleRow& row : data) {
    const bool is_quoted = row.text.find('"') != std::string::npos;
    for (const std::size_t column : {columns.source, columns.target}) {
      const bool closes_later =
          column + 1 < row.width() &&
          std::any_of(row.cells.begin() + static_cast<std::ptrdiff_t>(column) + 1, row.cells.end(),
                      [](const std::string& cell) {
                        return cell.find_first_of(")]}") < cell.find_first_of("([{");
                      });
      if (is_quoted || !closes_later || !has_open_bracket(row[column])) continue;
      rows.fail(
          row.number,
          fmt::format("the id that begins with {} is cut at the delimiter; put such ids in double "
                      "quotes, or pass $(delimiter) if something else separates the columns",
                      excerpt(row[column])));
    }
  }
}

void refuse_ids_saved_as_floats(const RowReader& rows, Sample data, IdColumns columns) {
  const auto is_whole_float = [](std::string_view cell) {
    return cell.ends_with(".0") && is_integer(cell.substr(0, cell.size() - 2));
  };
  for (const auto& [floats, integers] :
       {std::pair(columns.source, columns.target), std::pair(columns.target, columns.source)}) {
    if (column_is(data, floats, is_whole_float) && column_is(data, integers, is_integer)) {
      rows.fail(data[0].number,
                fmt::format("the id {} was saved as a decimal and would not match those in the "
                            "other column; save both columns as integers or text",
                            excerpt(data[0][floats])));
    }
  }
}

}  // namespace wormpath
