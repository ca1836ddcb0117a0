// Checks for files that look like edge lists but would give the wrong graph if read as one.
// LinkReader runs them on the first rows. Each refuses a file by throwing Error.
#pragma once

#include "formats/column_names.hpp"
#include "formats/header.hpp"
#include "formats/table.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

/// Refuses GraphML, JSON, DOT and the like.
void refuse_structured_formats(const RowReader& rows);

/// Refuses an adjacency matrix that has the ids in its first row and its first column.
void refuse_labelled_matrix(const Table& rows, const Header& header, Sample data);

/// Refuses METIS files, adjacency lists, and unlabelled matrices of zeros and ones.
void refuse_adjacency(const Table& rows, Sample data, const Header& header);

/// Refuses more than two unnamed columns if the first two may be parts of one id.
void refuse_ids_with_delimiter(const Table& rows, Sample data, char delimiter);

/// Refuses ids such as "(0, 1)" that the delimiter has cut in two.
void refuse_cut_ids(const Table& rows, Sample data, IdColumns columns);

/// Refuses a file with "7" in one id column and "7.0" in the other. pandas writes integers that way
/// in a column that had a missing value.
void refuse_ids_saved_as_floats(const Table& rows, Sample data, IdColumns columns);

}  // namespace wormpath
