// How much room text takes, in a terminal and in a figure. The text must be printable UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace wormpath {

/// Returns the number of a terminal's columns that the text fills.
std::size_t terminal_width(std::string_view text);

/// Estimates the width in pixels at a font size of 13, in the widest of the usual fonts.
double pixel_width(std::string_view text);

/// Makes any text printable, and shortens it with an ellipsis to a `pixel_width` of about `widest`.
std::string shortened_to(std::string_view text, double widest);

}  // namespace wormpath
