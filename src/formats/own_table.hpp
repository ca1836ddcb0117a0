// The tables that wormpath itself writes, in this release or an earlier one, are recognized by
// their headings and read literally. Nothing about them is guessed, so "NA" in one is always a
// name.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/read_options.hpp"
#include "formats/table.hpp"

namespace wormpath {

enum class OwnKind : std::uint8_t {
  edges,      ///< The CSV of `export` and `around`.
  answers,    ///< The CSV or JSON Lines of `path` and `batch`.
  distances,  ///< The matrix of `batch --among`.
};

/// Reads the rows of a table that wormpath wrote, and undoes the escapes that keep spreadsheets
/// from running their cells. The readers in own_graph.hpp and own_lists.hpp use it.
class OwnTable {
 public:
  /// A position in `headings`. It stays valid if a later header in the file has other columns, as
  /// happens when files are joined.
  using Column = std::size_t;

  /// Returns a reader if wormpath wrote the table, which must outlive it and not have been read
  /// yet.
  static std::optional<OwnTable> recognize(Table& table, const ReadOptions& options);

  OwnKind kind() const { return kind_; }
  const std::vector<std::string>& headings() const { return headings_; }
  /// Returns the heading of a column as wormpath writes it, whatever its case and spaces are.
  const std::string& key(Column column) const { return keys_[column]; }
  /// Returns the column with this heading, which need not be in the file.
  Column column(std::string_view heading);
  /// Returns the columns that the user chose by heading or number. Throws Error unless there are
  /// `count` of them, and all exist.
  std::vector<Column> chosen_columns(const std::vector<std::string>& choices,
                                     std::size_t count) const;

  /// Moves to the next row of data, and returns whether there is one.
  bool next();
  /// Whether the header above the current row has the column.
  bool has(Column column) const { return positions_[column].has_value(); }
  /// Returns the text of a cell in the current row, or "" if the row has no such cell.
  std::string text(Column column) const;
  /// Returns a cell that names a node. Throws Error if it is empty, or a spreadsheet has damaged
  /// it.
  std::string node(Column column) const;
  /// Whether a spreadsheet has turned the cell into a rounded number or an error.
  bool is_damaged(Column column) const;
  /// Whether the cell is marked as text, so that it cannot be a number that was written anew.
  bool is_quoted(Column column) const { return field(column).quoted; }
  std::size_t row_number() const { return row_.number; }

  /// Returns `message` with the name of the table in front.
  std::string about_table(std::string_view message) const { return table_->located(0, message); }
  /// Throws an Error about the current row.
  [[noreturn]] void fail(std::string_view message) const { table_->fail(row_.number, message); }

 private:
  OwnTable(Table& table, OwnKind kind, const std::vector<std::string>& headings, bool is_escaped,
           const ReadOptions& options);

  /// Skips the rows above the data, and tells the table which columns hold ids.
  void start_data(std::size_t rows_above, const ReadOptions& options);

  void use_header(const std::vector<std::string>& headings);
  Field field(Column column) const;

  Table* table_;
  OwnKind kind_;
  bool is_escaped_;  ///< Whether the cells were written for spreadsheets, which JSON is not.
  std::vector<std::string> real_names_;
  std::vector<std::string> headings_;  ///< The headings of the first header.
  std::vector<std::string> keys_;      ///< By column: its heading as wormpath writes it.
  /// By column: its position in the current rows, if they have it.
  std::vector<std::optional<std::size_t>> positions_;
  std::size_t width_ = 0;  ///< The number of headings above the current row.
  TableRow row_;
};

/// Whether a line is an answer as `path` and `batch` print it for people, which cannot be read
/// back.
bool is_answer_as_text(std::string_view line);

}  // namespace wormpath
