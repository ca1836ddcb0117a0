// Parses the banner and the size line of a Matrix Market coordinate file, for DelimitedRows. The
// entries below them are read as the rows of an edge list.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/sample.hpp"

namespace wormpath {

struct MatrixSize {
  std::uint64_t nodes = 0;
  std::uint64_t entries = 0;
};

struct MatrixHeading {
  MatrixSize size;
  /// Whether the size line is the first row. It is false if the size line is inside a comment.
  bool size_is_row = false;
  bool symmetric = false;
};

/// Reads the matrix's size and symmetry. `banner` holds the first line's words in lower case.
/// Throws Error unless the matrix is square and in the coordinate format.
MatrixHeading read_matrix_heading(const RowReader& rows, const SampleRow& banner);

}  // namespace wormpath
