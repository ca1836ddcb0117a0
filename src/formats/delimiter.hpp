// Parses, names and detects the delimiter of an input file, for the readers in this folder.
#pragma once

#include <string>
#include <string_view>

#include "formats/read_options.hpp"
#include "text/row_reader.hpp"

namespace wormpath {

/// A delimiter that no line contains, so that each whole line is one cell.
inline constexpr char whole_line = '\n';

/// Returns the character for a name such as "comma", or for the character itself. Throws Error for
/// any other text.
char parse_delimiter(std::string_view name);

/// Returns a delimiter's name, such as "comma", for use in messages.
std::string delimiter_name(char delimiter);

/// Returns the delimiter that the first rows of pairs use. Throws Error if two fit equally well.
char detect_delimiter(const RowReader& rows, const ReadOptions& options);

/// Returns the delimiter of a table with a column of names, or `whole_line` for a plain list.
char detect_delimiter_of_names(const RowReader& rows, const ReadOptions& options);

}  // namespace wormpath
