// Formats untrusted text, numbers and times for messages, so that a front end's own messages read
// like those of the library.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace wormpath {

/// Replaces control characters, direction marks and invalid UTF-8 with escapes such as \x1b, so
/// that text from a server cannot control the terminal.
std::string printable(std::string_view text);

/// Quotes and shortens arbitrary bytes for use in a message. Invalid UTF-8 and control characters
/// become "?", except that a tab becomes "\t". Direction marks are escaped as by `printable`.
std::string excerpt(std::string_view bytes, std::size_t max_bytes = 60);

/// Formats a number with thousands separators, as in "12,345".
std::string with_commas(std::uint64_t number);

/// Formats a number with its noun, as in "1 request" or "12,345 requests".
std::string counted(std::uint64_t number, std::string_view noun);

/// Formats a duration in a suitable unit, as in "0.4 s", "12 min", "3.5 h" or "2.1 days".
std::string readable_time(double seconds);

/// Formats the local time of day after a wait, with the date if that is half a day or more away.
std::string clock_time(std::chrono::milliseconds from_now);

/// Returns the choice with the smallest edit distance from `typed`, for a suggestion in an error
/// message. `choices` must not be empty.
std::string nearest_choice(std::string_view typed, const std::vector<std::string>& choices);

}  // namespace wormpath
