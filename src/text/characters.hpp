// Tests and conversions of short strings, for the file readers and for messages. None of them
// depends on the locale.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "wormpath/text.hpp"

namespace wormpath {

inline constexpr std::string_view utf8_bom = "\xef\xbb\xbf";

constexpr bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

/// Returns the length of the longest prefix that is well-formed UTF-8.
std::size_t valid_utf8_prefix(std::string_view text);

/// Whether UTF-8 text holds a C0 or C1 control character or DEL.
bool has_control_character(std::string_view text);

/// Removes spaces and tabs from both ends, along with the no-break and zero-width spaces that often
/// come with pasted text.
std::string_view trim_blanks(std::string_view text);

std::string ascii_lowercase(std::string_view text);

/// Whether the text is one or more digits.
bool is_integer(std::string_view text);

/// Whether the text begins with a spreadsheet's error value, such as "#N/A".
bool starts_with_spreadsheet_error(std::string_view text);

/// Whether the text looks like "1.23457E+17", which is a long number that a spreadsheet has
/// rounded.
bool is_rounded_number(std::string_view text);

/// Whether the text is written as a number, a date or a time.
bool is_quantity(std::string_view text);

}  // namespace wormpath
