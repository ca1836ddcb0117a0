#include "formats/matrix_market.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

/// Nodes without entries take memory but no room in the file. Without this limit, a tiny file could
/// exhaust memory.
constexpr std::uint64_t max_isolated_nodes = 1'000'000;

struct SizeLine {
  std::uint64_t rows;
  std::uint64_t columns;
  std::uint64_t entries;
};

std::optional<SizeLine> parse_size_line(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('%'), text.size()));
  const Row row{std::string(text)};
  const SampleRow words = split_row(row, ' ');
  const auto rows = parse_number<std::uint64_t>(words[0]);
  const auto columns = parse_number<std::uint64_t>(words[1]);
  const auto entries = parse_number<std::uint64_t>(words[2]);
  if (words.width() != 3 || !rows || !columns || !entries) return std::nullopt;
  return SizeLine{*rows, *columns, *entries};
}

}  // namespace

MatrixHeading read_matrix_heading(const RowReader& rows, const SampleRow& banner) {
  if (banner[2] != "coordinate") {
    rows.fail(1, fmt::format("the Matrix Market format {} is not read; save the matrix as a sparse "
                             "one, in the format \"coordinate\"",
                             excerpt(banner[2])));
  }
  const Row first = rows.sample().empty() ? Row{.line = 1} : rows.sample()[0];
  const std::optional<SizeLine> in_row = parse_size_line(first.text);
  const std::optional<SizeLine> in_comment = parse_size_line(rows.last_comment());
  // An entry with an integer weight has three numbers too. A wrong choice here cannot pass
  // unnoticed, because the entries are counted.
  const bool size_is_row = in_row && (!in_comment || in_row->rows == in_row->columns);
  const std::optional<SizeLine> size = size_is_row ? in_row : in_comment;
  if (!size) {
    rows.fail(first.line, "the Matrix Market size line is missing; add \"ROWS COLUMNS ENTRIES\"");
  }
  if (size->rows != size->columns) {
    rows.fail(first.line, fmt::format("a matrix of {} rows and {} columns is not a graph on one "
                                      "set of nodes; write it as an edge list with distinct ids",
                                      size->rows, size->columns));
  }
  if (size->rows > max_isolated_nodes && (size->rows - max_isolated_nodes) / 2 > size->entries) {
    rows.fail(first.line, fmt::format("the size line gives over {} nodes without links; correct "
                                      "it, or remove it and the banner to read the entries alone",
                                      max_isolated_nodes));
  }
  return {.size = {size->rows, size->entries},
          .size_is_row = size_is_row,
          .symmetric = banner[4].ends_with("symmetric") || banner[4] == "hermitian"};
}

}  // namespace wormpath
