#include "formats/lookalikes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "text/characters.hpp"
#include "text/escape.hpp"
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

/// Whether the first two words of each row are the ids, as in "ann bob friend". They are not in
/// "Jon Snow Arya Stark" or in "ann follows bob".
bool first_two_words_are_ids(Sample data) {
  const auto is_number_or_handle = [](std::string_view cell) {
    return is_integer(cell) || cell.find_first_of("@/") != std::string_view::npos;
  };
  std::set<std::string_view> sources;
  for (const SampleRow& row : data) sources.insert(row[0]);
  return column_is(data, 2, is_quantity) ||
         (column_is(data, 0, is_number_or_handle) && column_is(data, 1, is_number_or_handle)) ||
         std::ranges::any_of(data,
                             [&](const SampleRow& row) { return sources.contains(row[1]); }) ||
         (is_constant(data, 2) && !is_constant(data, 1));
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
  // A well-formed file in one of these formats has been recognized, and does not come here.
  constexpr std::array<std::string_view, 5> readable{"JSON", "GraphML", "GEXF", "GML", "Pajek"};
  if (std::ranges::find(readable, format) != readable.end()) {
    rows.fail(sample[0].line, fmt::format("this looks like {0}, but does not begin as {0} must; "
                                          "correct its first lines, or save it again",
                                          format));
  }
  rows.fail(sample[0].line, fmt::format("this is {}, which is not read; export the links as CSV "
                                        "with the columns source and target",
                                        format));
}

void refuse_labelled_matrix(const Table& rows, const Header& header, Sample data) {
  if (data.size() < 2 || header.headings.size() < 3) return;
  for (std::size_t at = 0; at < data.size(); ++at) {
    if (data[at][0] != header[at + 1]) return;
  }
  rows.fail(header.is_a_row() ? rows.sample()[header.title_rows].number : 0,
            "this is an adjacency matrix, which is not read; write one pair of ids on each line");
}

void refuse_adjacency(const Table& rows, Sample data, const Header& header) {
  const std::size_t line = data[0].number;
  if (data[0].width() > 2 && data.size() > 2 && data.size() <= data[0].width() &&
      all_cells(data, [](const std::string& cell) { return cell == "0" || cell == "1"; })) {
    rows.fail(line,
              "this is an adjacency matrix, which is not read; write one pair of ids on each line");
  }
  if (header.is_a_row() || !rows.facts().is_split_at_spaces || !all_cells(data, is_integer)) return;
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
  if ((is_ragged || has_metis_name(rows.facts().name)) && has_metis_counts(data[0])) {
    rows.fail(line,
              "this looks like METIS or another adjacency list, which is not read; write one pair "
              "of ids on each line, or pass $(delimiter) space if each line begins with one");
  }
}

void refuse_ids_with_delimiter(const Table& rows, Sample data, char delimiter) {
  if (std::ranges::any_of(data, [](const SampleRow& row) { return row[2].empty(); })) return;
  const SampleRow& first = data[0];
  if (delimiter == ' ' && !first_two_words_are_ids(data)) {
    rows.fail(
        first.number,
        fmt::format(
            "{} has more than two words; put ids that hold spaces in "
            "quotes, pass $(delimiter) space to read the first two, or choose two with $(columns)",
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

void refuse_cut_ids(const Table& rows, Sample data, IdColumns columns) {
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

void refuse_ids_saved_as_floats(const Table& rows, Sample data, IdColumns columns) {
  for (const auto& [floats, integers] :
       {std::pair(columns.source, columns.target), std::pair(columns.target, columns.source)}) {
    if (column_is(data, floats, is_float_of_integer) && column_is(data, integers, is_integer)) {
      rows.fail(data[0].number,
                fmt::format("the id {} was saved as a decimal and would not match those in the "
                            "other column; save both columns as integers or text",
                            excerpt(data[0][floats])));
    }
  }
}

}  // namespace wormpath
