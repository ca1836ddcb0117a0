// Splits the lines of a Pajek file, for `read_pajek`.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Removes the first word from `line` and returns it, or "" if only blanks are left.
std::string_view take_word(std::string_view& line);

/// Returns the label at the start of `rest`, which is a vertex's line after its number. Coordinates
/// and attributes may follow the label. Programs disagree on how to write a quote inside one:
/// igraph puts a backslash before it or writes "&#34;", and NetworkX leaves it as it is.
std::string pajek_label(std::string_view rest);

}  // namespace wormpath
