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

/// Describes where the ids are in the rows of an edge list. LinkReader parses each row by it.
struct Layout {
  char delimiter = ' ';
  bool delimiter_is_guessed = false;
  std::size_t skipped_rows = 0;  ///< The number of titles, headers and size lines above the data.
  IdColumns columns;
  /// The expected number of columns. A row with more probably has a delimiter inside an id.
  std::size_t width = std::numeric_limits<std::size_t>::max();
  std::optional<NamePair> header;  ///< The names of the id columns.
  /// Gephi's "Type" column, which marks single rows as "Undirected".
  std::optional<std::size_t> type_column;
  bool undirected = false;           ///< Whether the file declares all of its links undirected.
  std::optional<MatrixSize> matrix;  ///< It is set for a Matrix Market file.
};

/// Detects the layout from the comments and rows at the top of a file, and reports skipped rows to
/// `options.notice`. Throws Error if the file is not an edge list or its layout is ambiguous.
Layout detect_layout(const RowReader& rows, const ReadOptions& options);

}  // namespace wormpath
