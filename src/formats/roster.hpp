// Reads a roster, which is a table with a column of names and a column of group labels, for the
// functions of group_input.hpp.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/read_options.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// Returns a group for each label in the column `options.group_by`, sorted by label. Throws Error,
/// also if no row has a label, or as soon as it has read more than `max_names` names.
std::vector<StudyGroup> read_roster_table(const std::string& path, const ReadOptions& options,
                                          std::size_t max_names);

/// Returns a heading, or "", for each column of a table of names. Throws Error.
std::vector<std::string> read_table_headings(const std::string& path, const ReadOptions& options);

}  // namespace wormpath
