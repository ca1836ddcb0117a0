#include "formats/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "formats/delimiter.hpp"
#include "formats/header.hpp"
#include "formats/lookalikes.hpp"
#include "formats/sample.hpp"
#include "text/characters.hpp"

namespace wormpath {
namespace {

/// Returns a comment in lower case, without its leading "#" or "%".
Row comment_body(std::string_view comment) {
  comment.remove_prefix(std::min(comment.find_first_not_of("#% \t"), comment.size()));
  return {ascii_lowercase(comment)};
}

/// Returns the layout that a Matrix Market or KONECT banner declares, if the file begins with one.
std::optional<Layout> declared_layout(const RowReader& rows) {
  if (!rows.first_comment().starts_with('%')) return std::nullopt;
  const Row comment = comment_body(rows.first_comment());
  const SampleRow banner = split_row(comment, ' ');
  if (banner[0] == "matrixmarket") {
    const MatrixHeading heading = read_matrix_heading(rows, banner);
    return Layout{.skipped_rows = heading.size_is_row ? 1U : 0U,
                  .undirected = heading.symmetric,
                  .matrix = heading.size};
  }
  if (banner.width() > 2) return std::nullopt;
  if (banner[0] == "bip") {
    rows.fail(1,
              "this KONECT network is bipartite, so the same number means a different node in each "
              "column; give each column's ids a prefix and remove this line");
  }
  if (banner[0] != "sym" && banner[0] != "asym") return std::nullopt;
  return Layout{.undirected = banner[0] == "sym"};
}

/// Finds the id columns from a comment above the data, such as "# time src dst" or
/// "#,source,target".
std::optional<IdColumns> columns_from_comment(const RowReader& rows, char delimiter, Sample data) {
  for (const Row& comment : {comment_body(rows.last_comment()), Row{rows.last_comment()}}) {
    const SampleRow names = split_row(comment, delimiter);
    const std::optional<IdColumns> columns = named_id_columns(names);
    if (columns && names.width() == data[0].width()) return columns;
  }
  return std::nullopt;
}

/// Returns the first two columns after any empty ones. A spreadsheet's table may start at column B.
IdColumns first_filled_columns(Sample data) {
  std::size_t first = 0;
  while (first + 2 < data[0].width() &&
         column_is(data, first, [](std::string_view cell) { return cell.empty(); })) {
    ++first;
  }
  return {first, first + 1};
}

/// Whether the first of three or more columns numbers the rows. Throws Error if that is unclear.
bool has_index_column(const RowReader& rows, const SampleRow& header, Sample data) {
  if (header.width() < 3 || data[0].width() < 3 || names_attribute_column(header[2])) return false;
  if (names_index_column(header[0])) return true;
  if (ascii_lowercase(header[0]) != "id" || !is_numbered(data)) return false;
  if (could_name_id_columns(header[1], header[2])) return true;
  rows.fail(header.number,
            "the column \"id\" could hold nodes or row numbers; name the two id columns source and "
            "target");
}

IdColumns columns_from_header(const RowReader& rows, const SampleRow& header, Sample data) {
  if (data.empty()) return {};
  if (const std::optional<IdColumns> named = named_id_columns(header);
      named && std::max(named->source, named->target) < data[0].width()) {
    return *named;
  }
  const auto skip_attributes = [&](std::size_t column) {
    while (names_attribute_column(header[column])) ++column;
    return column;
  };
  std::size_t first = first_filled_columns(data).source;
  if (first == 0 && has_index_column(rows, header, data)) first = 1;
  const std::size_t source = skip_attributes(first);
  const std::size_t target = skip_attributes(source + 1);
  const bool lists_nodes =
      ascii_lowercase(header[source]) == "id" && ascii_lowercase(header[target]) == "label";
  if (lists_nodes || (target > 1 && target >= header.width())) {
    rows.fail(header.number,
              fmt::format("the header {} has no two columns of ids; name them source and target",
                          excerpt(header.text)));
  }
  if (are_numbered_backwards(header[source], header[target])) return {target, source};
  return {source, target};
}

std::size_t narrowest(Sample data) {
  std::size_t width = std::numeric_limits<std::size_t>::max();
  for (const SampleRow& row : data) {
    if (row.could_be_pair()) width = std::min(width, row.width());
  }
  return width;
}

/// Returns how many columns the rows below a header may have. They may have a last column of
/// weights that the header does not name, unless they begin with row numbers, as R writes them.
std::size_t width_below(const SampleRow& header, Sample data) {
  const bool has_unnamed_weights =
      column_is(data, header.width(), is_quantity) && !is_numbered(data);
  return has_unnamed_weights ? narrowest(data) : header.width();
}

void apply_header(const RowReader& rows, const SampleRow& header, Sample data, Layout& layout) {
  layout.columns = columns_from_header(rows, header, data);
  layout.header = {std::string(header[layout.columns.source]),
                   std::string(header[layout.columns.target])};
  for (std::size_t column = 0; column < header.width(); ++column) {
    if (ascii_lowercase(header[column]) == "type") layout.type_column = column;
  }
  if (layout.delimiter_is_guessed) {
    // If the delimiter is a space, a column name of several words makes the header look too wide.
    const bool is_wordy = layout.delimiter == ' ' && !named_id_columns(header);
    layout.width = is_wordy ? narrowest(data) : width_below(header, data);
  }
}

void report_heading(const RowReader& rows, Heading heading, const Layout& layout,
                    const ReadOptions& options) {
  if (!options.notice) return;
  for (std::size_t at = 0; at < heading.row_count(); ++at) {
    const Row& row = rows.sample()[at];
    const std::string what =
        at < heading.title_rows
            ? fmt::format("skipped the title {}", excerpt(row.text))
            : fmt::format("skipped the header {}; ids come from columns {} and {}",
                          excerpt(row.text), layout.columns.source + 1, layout.columns.target + 1);
    options.notice(rows.located(row.line, what));
  }
}

}  // namespace

Layout detect_layout(const RowReader& rows, const ReadOptions& options) {
  const std::optional<char> given_delimiter =
      options.delimiter.empty() ? rows.declared_delimiter() : parse_delimiter(options.delimiter);
  if (std::optional<Layout> declared = declared_layout(rows)) {
    if (!declared->matrix) declared->delimiter = given_delimiter.value_or(' ');
    return *declared;
  }
  refuse_structured_formats(rows);

  Layout layout;
  layout.delimiter = given_delimiter ? *given_delimiter : detect_delimiter(rows);
  layout.delimiter_is_guessed = options.delimiter.empty();
  layout.undirected = comment_body(rows.first_comment()).text.starts_with("undirected graph");
  const std::vector<SampleRow> sample = split_rows(rows.sample(), layout.delimiter);
  const Heading heading = find_heading(rows, sample, layout.delimiter, options.header);
  layout.skipped_rows = heading.row_count();
  const Sample data = Sample(sample).subspan(layout.skipped_rows);

  bool columns_are_named = heading.has_header;
  if (heading.has_header) {
    refuse_labelled_matrix(rows, sample[heading.title_rows], data);
    apply_header(rows, sample[heading.title_rows], data, layout);
  } else if (!data.empty()) {
    const std::optional<IdColumns> named = columns_from_comment(rows, layout.delimiter, data);
    columns_are_named = named.has_value();
    layout.columns = named.value_or(first_filled_columns(data));
    if (layout.delimiter_is_guessed) layout.width = narrowest(data);
  }
  refuse_cut_ids(rows, data, layout.columns);
  const bool names_are_sure = heading.has_header
                                  ? named_id_columns(sample[heading.title_rows]).has_value()
                                  : columns_are_named;
  // The first row may be a header that was not recognized, such as one in another language.
  const bool may_have_header = !heading.has_header && data.size() > 2;
  if (!names_are_sure)
    refuse_attribute_column(rows, data.subspan(may_have_header ? 1 : 0), layout.columns);
  if (layout.delimiter_is_guessed && !data.empty()) {
    refuse_adjacency(rows, data, layout.delimiter, heading.has_header);
    if (!columns_are_named) refuse_unclear_columns(rows, data, layout.delimiter);
  }
  refuse_ids_saved_as_floats(rows, data, layout.columns);
  report_heading(rows, heading, layout, options);
  return layout;
}

}  // namespace wormpath
