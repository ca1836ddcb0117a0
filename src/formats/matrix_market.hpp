// The top of a Matrix Market coordinate file. Its entries are rows of an edge list.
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
  bool size_is_row = false;  ///< Some publishers put the size line in a comment.
  bool symmetric = false;
};

/// `banner` is the first line's words in lower case. Throws Error unless the matrix is a graph.
MatrixHeading read_matrix_heading(const RowReader& rows, const SampleRow& banner);

}  // namespace wormpath
