// Text helpers for the mock. They deliberately share no code with wormpath's own helpers in src/,
// so that a mistake in one cannot hide the same mistake in the other.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mock_api/message.hpp"
#include "mock_api/options.hpp"

namespace wormpath::mock {

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
/// Parses the whole text as an unsigned number, and returns nothing if it is not one.
std::optional<std::uint64_t> to_number(std::string_view text, int base = 10);
/// Returns the text as a JSON string, including the quotes.
std::string quote(std::string_view text);

std::string url_escape(std::string_view text);
std::string url_unescape(std::string_view text);
/// Returns a Request in which only `target`, `path` and `query` are filled in.
Request parse_target(std::string target);
/// Returns the value of the first header of this name, ignoring case, or null if there is none.
const std::string* find_header(const Fields& headers, std::string_view name);

/// Formats a time like "Wed, 02 Jan 2030 03:05:00 GMT".
std::string http_date(TimePoint time);
/// Formats a time like "2030-01-02T03:05:00.123456Z".
std::string iso_date(TimePoint time);

/// Hashes a number. The result is the same on every platform and in every run.
std::uint64_t scramble(std::uint64_t value);
/// Hashes text. The result is the same on every platform and in every run.
std::uint64_t hash_text(std::string_view text);

}  // namespace wormpath::mock
