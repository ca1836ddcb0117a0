// Files that split into two columns without complaint, and would give the wrong graph. Each
// function throws Error if the first rows are of its kind.
#pragma once

#include "formats/column_names.hpp"
#include "formats/sample.hpp"

namespace wormpath {

/// GraphML, JSON, DOT and the like.
void refuse_structured_formats(const RowReader& rows);

/// An adjacency matrix with the ids along its top and its side.
void refuse_labelled_matrix(const RowReader& rows, const SampleRow& header, Sample data);

/// METIS, adjacency lists, and bare matrices of zeros and ones.
void refuse_adjacency(const RowReader& rows, Sample data, char delimiter, bool has_header);

/// More than two unnamed columns, where the first two may not be the ids.
void refuse_unclear_columns(const RowReader& rows, Sample data, char delimiter);

/// A list of accounts with their settings or dates, where the second column is no node.
void refuse_attribute_column(const RowReader& rows, Sample data, IdColumns columns);

/// Ids such as "(0, 1)" that the delimiter has cut in two.
void refuse_cut_ids(const RowReader& rows, Sample data, IdColumns columns);

/// "7" in one column and "7.0" in the other, as pandas writes a column that had a gap.
void refuse_ids_saved_as_floats(const RowReader& rows, Sample data, IdColumns columns);

}  // namespace wormpath
