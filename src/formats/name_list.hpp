// Reads lists of names, such as the nodes to avoid or the people to find paths among.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/edge_list.hpp"
#include "formats/header.hpp"
#include "formats/missing_values.hpp"

namespace wormpath {

/// Reads the column of names from a table, one name at a time. Rows whose name is missing are left
/// out, and reported at the end. Throws Error if the column is unclear, or at a cell that cannot be
/// a name.
class NameReader {
 public:
  NameReader(Table table, const ReadOptions& options);

  /// Returns the next name, which is valid until the next call, or nothing at the end.
  std::optional<std::string_view> next();

  const Table& table() const { return table_; }
  const Header& header() const { return header_; }
  std::size_t column() const { return column_; }
  /// These two describe the row that the last name came from.
  std::span<const Field> cells() const { return row_.cells; }
  std::size_t row_number() const { return row_.number; }

 private:
  Field cell_of_row() const;

  Table table_;
  Header header_;
  std::size_t column_;
  MissingValues missing_;
  TableRow row_;
};

/// Returns the message for a list that has more than `max_names` names.
std::string too_many_names(std::size_t max_names);

/// Reads one name a line, or the column of names from a table such as an account export. "-" is
/// standard input. Throws Error, naming the file and line, also for more than `max_names` names.
std::vector<std::string> read_names(const std::string& path, const ReadOptions& options = {},
                                    std::size_t max_names = SIZE_MAX);

}  // namespace wormpath
