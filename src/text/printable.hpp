// Formats untrusted text, numbers and durations for messages and reports.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wormpath {

/// Replaces control characters, direction overrides and invalid UTF-8 with escapes such as \x1b, so
/// that text from a server cannot control the terminal.
std::string printable(std::string_view text);

/// Formats a number with thousands separators, as in "12,345".
std::string with_commas(std::uint64_t number);

/// Formats a number with its noun, as in "1 request" or "12,345 requests".
std::string counted(std::uint64_t number, std::string_view noun);

/// Formats a duration in a suitable unit, as in "0.4 s", "12 min", "3.5 h" or "2.1 days".
std::string readable_time(double seconds);

}  // namespace wormpath
