// Finds the titles and the header at the top of a table, for every reader of tables.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

inline constexpr std::size_t max_title_rows = 8;

/// The headings of a table, and the rows above its data: any titles, and then at most one header.
struct Header {
  /// They come from the header, from the format, or from a comment. It is empty if there are none.
  std::vector<std::string> headings{};
  std::size_t title_rows = 0;
  std::size_t rows_above_data = 0;

  bool is_a_row() const { return rows_above_data > title_rows; }
  /// Returns the heading of a column, or "" if it has none.
  std::string_view operator[](std::size_t column) const {
    return column < headings.size() ? std::string_view(headings[column]) : std::string_view();
  }
  /// Returns the column with this heading. Case, spaces and "_" count only if several columns
  /// match.
  std::optional<std::size_t> find(std::string_view heading) const;
  /// Returns the column that the user gave for `option`, by its heading or its number from 1.
  /// Throws Error, with the headings and a row, if there is no such column or if there are several.
  std::size_t select(const Table& table, std::string_view choice, std::string_view option) const;
  /// Returns a sentence, without its period, that shows the user the headings and the first row.
  std::string describe(const Table& table) const;
};

/// Throws Error if a row could be either a header or data.
Header find_header(const Table& table, const ReadOptions& options, RowsHold content);

/// Whether the row has every heading that `options.columns` asks for, and it asks for at least one.
bool has_chosen_headings(const SampleRow& row, const ReadOptions& options);

/// Whether the row at `at` has the heading that `options.group_by` asks for, beside other cells.
bool heads_group_labels(Sample rows, std::size_t at, const ReadOptions& options);

/// Whether the row at `at` has a usual heading for a column of names, in a place where a header can
/// be. Below the first row, a lone word such as "Title" is more likely a name.
bool heads_list_of_names(Sample rows, std::size_t at);

}  // namespace wormpath
