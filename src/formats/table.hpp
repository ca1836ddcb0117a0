// A table is a stream of rows of cells, whatever it was saved as. Each format implements RowSource,
// and the readers of links and of names see only a Table, so one rule chooses the columns of all.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/sample.hpp"
#include "text/field_splitter.hpp"

namespace wormpath {

/// What the rows of a table are read for: two nodes each, or one. In delimited text, that decides
/// where a line is split, since a name on a line of its own may contain spaces and commas.
enum class RowsHold : std::uint8_t { pairs, names };

struct TableRow {
  /// An empty cell is a missing value. Rows may differ in their number of cells. A cell is marked
  /// as quoted if its format shows that it is text, so that "NA" in it is a name.
  std::span<const Field> cells;
  std::size_t number = 0;    ///< The number by which the user finds the row, such as its line.
  bool after_blank = false;  ///< Whether an empty row separates it from the previous row.
  /// The row as it is written, for messages. If it is empty, messages list the cells.
  std::string_view text{};
};

/// What a format itself says about its table.
struct TableFacts {
  /// Names the table in messages, as in "links.csv" or "book.xlsx, sheet Edges".
  std::string name;
  std::string unit = "row";  ///< What TableRow::number counts, such as "line".
  /// The headings, if the format keeps them apart from the rows, as JSON Lines does. Every row is
  /// then data. If there are none, titles and a header are looked for among the first rows.
  std::vector<std::string> headings{};
  bool undirected = false;  ///< Whether the file declares all of its links undirected.
  /// Whether spaces separate the cells, so that a title or a heading falls into several of them.
  bool is_split_at_spaces = false;
  /// The ways to read a comment just above the data as headings, as in "# time src dst".
  std::vector<std::vector<std::string>> comment_headings{};
  /// The column that holds the nodes in a list of names, if the format fixes it.
  std::optional<std::size_t> node_column{};
};

/// The rows of one table in one format.
class RowSource {
 public:
  virtual ~RowSource() = default;

  /// Table calls this once, after it has read the first rows.
  virtual TableFacts facts() const = 0;
  /// Returns the next row that has a filled cell, or nothing at the end and ever after. The row is
  /// valid until the next call. Throws Error if the file is damaged.
  virtual std::optional<TableRow> next() = 0;
  /// Announces that `column` holds nodes, from the row with the given number on. A format throws
  /// Error, now or in `next`, if it knows that such a cell is no id, as a workbook does of a date.
  virtual void use_for_ids(std::size_t /*column*/, std::size_t /*first_row_number*/) {}
};

/// Reads the first rows of a RowSource ahead, so that the columns can be chosen from them even if
/// the file is a pipe, and then returns every row in turn.
class Table {
 public:
  explicit Table(std::unique_ptr<RowSource> source);

  const TableFacts& facts() const { return facts_; }
  const RowSource& source() const { return *source_; }
  /// Returns the rows that were read ahead. `next` still starts at the first of them.
  Sample sample() const { return sample_; }

  /// Returns the next row, which is valid until the next call, or nothing at the end.
  std::optional<TableRow> next() { return replayed_ < sample_.size() ? replay() : source_->next(); }

  /// Skips the rows above the data, and tells the source which columns hold nodes below them.
  void start_data(std::size_t rows_above, const std::vector<std::size_t>& id_columns);

  /// Returns `message` with the table's name and the row's number in front. The number 0 stands for
  /// the whole table.
  std::string located(std::size_t number, std::string_view message) const;
  /// Throws an Error with the text that `located` returns.
  [[noreturn]] void fail(std::size_t number, std::string_view message) const;

 private:
  std::optional<TableRow> replay();

  std::unique_ptr<RowSource> source_;
  TableFacts facts_;
  std::vector<SampleRow> sample_;
  std::size_t replayed_ = 0;  ///< How many rows of `sample_` have been returned by `next`.
  std::vector<Field> replayed_cells_;
};

/// Returns a row as it is written, or else its cells with commas between them.
std::string text_of(const TableRow& row);

}  // namespace wormpath
