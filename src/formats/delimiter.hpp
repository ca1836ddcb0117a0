#pragma once

#include <string>
#include <string_view>

#include "text/row_reader.hpp"

namespace wormpath {

/// The character for a value of `--delimiter`. Throws Error for an unknown one.
char parse_delimiter(std::string_view name);

/// The value of `--delimiter` for a character.
std::string delimiter_name(char delimiter);

/// The delimiter that the first rows use. Throws Error if two fit equally well.
char detect_delimiter(const RowReader& rows);

}  // namespace wormpath
