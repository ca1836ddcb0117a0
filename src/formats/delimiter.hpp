// Parses, names and detects the delimiter of an input file, for the readers in this folder.
#pragma once

#include <string>
#include <string_view>

#include "text/row_reader.hpp"

namespace wormpath {

/// Returns the character for a name such as "comma", or for the character itself. Throws Error for
/// any other text.
char parse_delimiter(std::string_view name);

/// Returns a delimiter's name, such as "comma", for use in messages.
std::string delimiter_name(char delimiter);

/// Returns the delimiter that the first rows use. Throws Error if two fit equally well.
char detect_delimiter(const RowReader& rows);

}  // namespace wormpath
