#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/cell_lists.hpp"
#include "formats/column_names.hpp"
#include "formats/delimited_rows.hpp"
#include "formats/header.hpp"
#include "formats/missing_values.hpp"

namespace wormpath {

/// One row of an edge list, with its ids as text.
struct NamedLink {
  std::string_view source;
  std::string_view target;
  bool both_ways = false;  ///< Whether the file declares the link undirected.
};

/// What the links of a table are read for.
enum class LinkUse : std::uint8_t {
  /// The links are pairs to ask about. A row with a missing value is left out, and markup is
  /// refused.
  pairs,
  /// The links are a graph's. A row with one missing value gives a link from its other node to
  /// itself, which keeps that node and adds no edge.
  graph,
};

/// Reads the links of a table one at a time, for `read_graph` and `read_pairs`. Each id is
/// non-empty UTF-8 without control characters, of at most `max_id_bytes`. A row that holds a
/// list gives a link for each item. Throws Error if the columns are unclear, or at the first
/// malformed row.
class LinkReader {
 public:
  LinkReader(Table table, const ReadOptions& options, LinkUse use = LinkUse::pairs);

  /// Returns the next link, whose ids are valid until the next call, or nothing at the end.
  std::optional<NamedLink> next();
  /// Makes the checks that need the whole table, and reports its missing values. Call it once,
  /// after the last link. `is_node` must accept exactly the ids of the links.
  void finish(const std::function<bool(std::string_view)>& is_node) const;

  const Table& table() const { return table_; }
  const Header& header() const { return header_; }
  IdColumns columns() const { return columns_; }
  /// Returns the cells of the row that the last link came from.
  std::span<const Field> cells() const { return row_.cells; }
  std::size_t row_number() const { return row_.number; }
  /// Returns the table's source if that is delimited text, or else null.
  const DelimitedRows* text() const { return text_; }
  std::uint64_t link_count() const { return link_count_; }

 private:
  void choose_columns();
  void report_columns() const;
  void check_width() const;
  Field cell(std::size_t column) const;
  /// Whether the current row has two ids that no check could object to. Nearly every row of a large
  /// file does, so this test decides how fast it loads.
  bool is_ordinary_row() const;
  /// Whether the current row is the header again, as in files that were joined with `cat`.
  bool repeats_header() const;
  /// Returns the link of the current row, or nothing if it gives none.
  std::optional<NamedLink> parse_row();
  /// Returns the link between two cells, or nothing if a missing value leaves none.
  std::optional<NamedLink> join(Field source, Field target);
  void check_id(const Field& id, JoinedNames::End end);

  Table table_;
  ReadOptions options_;
  LinkUse use_;
  const DelimitedRows* text_;
  Header header_;
  IdColumns columns_;
  /// The expected number of cells. A line with more probably has a delimiter inside an id.
  std::size_t width_ = SIZE_MAX;
  /// Gephi's "Type" column, which marks single rows as "Undirected".
  std::optional<std::size_t> type_column_;

  TableRow row_;
  std::vector<std::string> list_items_;  ///< The items of the list in the current row.
  JoinedNames::End list_end_ = JoinedNames::End::target;
  std::size_t next_list_item_ = 0;
  std::size_t first_list_row_ = 0;  ///< It is zero until a row has a list.

  MissingValues missing_;
  JoinedNames joined_names_;
  std::uint64_t link_count_ = 0;
  bool has_whole_link_ = false;  ///< Whether some row has had both of its nodes.
  std::size_t integer_ids_ = 0;
  bool some_id_is_text_ = false;
  bool some_id_starts_like_a_comment_ = false;
};

}  // namespace wormpath
