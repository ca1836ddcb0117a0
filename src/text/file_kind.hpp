// Recognizes a file's encoding and format from its first bytes (`head`) or lines. The file readers
// use this to decode the file, or to name its format in an error message.
#pragma once

#include <string_view>

namespace wormpath {

/// Returns the iconv name of the encoding that a byte-order mark announces, or "".
std::string_view marked_encoding(std::string_view head);

/// Detects UTF-16 without a byte-order mark from the positions of its zero bytes. Returns
/// "UTF-16LE", "UTF-16BE" or "".
std::string_view unmarked_utf16(std::string_view head);

/// Returns the encoding that an XML declaration names, or "" if there is none or it is Unicode.
std::string_view declared_xml_encoding(std::string_view head);

/// Returns the name of a well-known binary format with advice for the user, such as "a tar archive;
/// unpack it first". Returns "" if the format is not recognized.
std::string_view binary_format(std::string_view head);

/// Returns the name of the text format, such as "JSON" or "GraphML", whose files have a line like
/// this near the top. Returns "" if there is none.
std::string_view structured_format(std::string_view line);

}  // namespace wormpath
