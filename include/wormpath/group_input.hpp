// Reads the groups of a study from files of names, from a roster, or from the address of a list on
// the service. A "roster" is a table with a column of names and a column of group labels. With
// FileLayout::bytes or FileLayout::table set, these functions touch no file on disk, and `path`
// only names the input in messages and labels. They throw Error, naming the file and the line.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "wormpath/input.hpp"
#include "wormpath/session.hpp"

namespace wormpath {

/// Whether text has the form of an address, with a scheme as in "at://..." or with a host and a
/// path as in "example.org/lists/1". Only the session can tell whether the service has such a list.
bool looks_like_address(std::string_view text);

/// Whether an argument stands for a list on the service: it looks like an address, and does not
/// begin with the name of a folder on disk.
bool is_list_address(const std::string& argument);

/// Reads the names that `read_name_input` does as one group, which is labelled with the file's name
/// without its folder and extensions. A file without names is an error. If `is_list_address(path)`
/// holds, the group has that address and no label.
StudyGroup read_group(const std::string& path, const FileLayout& layout = {});

/// Reads a roster as one group for each label in the column `group_by`, which is a heading or a
/// number from 1. The groups are sorted by label, so the order of the rows does not matter. Rows
/// without a label are left out with a warning. Study them with GroupPairing::each_with_each.
std::vector<StudyGroup> read_roster(const std::string& path, const std::string& group_by,
                                    const FileLayout& layout = {});

/// Returns a heading for each column of a file of names, for a menu of columns. A column without a
/// heading has "". It reads only the first rows.
std::vector<std::string> read_headings(const std::string& path, const FileLayout& layout = {});

}  // namespace wormpath
