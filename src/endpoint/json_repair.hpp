// Makes damaged JSON parseable, so that damage in a field that is never read costs nothing.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Returns the text with a mark in place of everything within a string that JSON forbids: bytes
/// that are not UTF-8, half of a surrogate pair, a bad escape and a control character. NaN and
/// Infinity become null. The structure is left as it is, so a reply that was cut off stays invalid.
std::string repair_json(std::string_view text);

/// Whether a string from repaired JSON was damaged. Two different strings can become equal through
/// the repair, so a damaged one must never be used as an id, a name or a cursor.
bool is_damaged(std::string_view text);

}  // namespace wormpath
