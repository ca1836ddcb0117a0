#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <string>

#include "formats/column_names.hpp"
#include "formats/edge_list.hpp"
#include "formats/matrix_market.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

/// How to get the links out of a file's rows.
struct Layout {
  char delimiter = ' ';
  bool delimiter_is_guessed = false;
  std::size_t skipped_rows = 0;  ///< Titles, a header or a size line.
  IdColumns columns;
  /// A wider row probably has a delimiter inside an id.
  std::size_t width = std::numeric_limits<std::size_t>::max();
  std::optional<NamePair> header;          ///< The names of the id columns.
  std::optional<std::size_t> type_column;  ///< Gephi's, which says "Undirected" row by row.
  bool undirected = false;                 ///< The file says so of all its links.
  std::optional<MatrixSize> matrix;
};

/// Works the layout out from the comments and rows at the top of a file, and tells
/// `options.notice` what it skips. Throws Error for another format, and where it would be guessing.
Layout detect_layout(const RowReader& rows, const ReadOptions& options);

}  // namespace wormpath
