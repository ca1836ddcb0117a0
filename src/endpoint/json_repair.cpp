#include "endpoint/json_repair.hpp"

#include <charconv>
#include <cstddef>
#include <optional>

#include "text/characters.hpp"

namespace wormpath {
namespace {

// U+FDD0 is a noncharacter, which Unicode reserves for a program's internal use.
constexpr std::string_view damage_mark = "\xef\xb7\x90";
constexpr std::size_t unicode_escape_length = 6;

/// Returns the UTF-16 code unit of a \uXXXX escape at the start of the text.
std::optional<unsigned> escaped_code_unit(std::string_view text) {
  if (!text.starts_with("\\u") || text.size() < unicode_escape_length) return std::nullopt;
  unsigned unit = 0;
  const char* end = text.data() + unicode_escape_length;
  if (std::from_chars(text.data() + 2, end, unit, 16).ptr != end) return std::nullopt;
  return unit;
}

/// Returns the length of the valid character or escape that starts the rest of a string, or zero.
std::size_t string_element_length(std::string_view text) {
  if (text.front() != '\\') {
    if (static_cast<unsigned char>(text.front()) < 0x20) return 0;
    for (std::size_t length = 1; length <= 4; ++length) {
      if (valid_utf8_prefix(text.substr(0, length)) == length) return length;
    }
    return 0;
  }
  if (text.size() > 1 && std::string_view("\"\\/bfnrt").find(text[1]) != text.npos) return 2;
  const auto unit = escaped_code_unit(text);
  if (!unit) return 0;
  if (*unit < 0xd800 || *unit > 0xdfff) return unicode_escape_length;
  const unsigned low = escaped_code_unit(text.substr(unicode_escape_length)).value_or(0);
  return *unit < 0xdc00 && low >= 0xdc00 && low <= 0xdfff ? 2 * unicode_escape_length : 0;
}

std::size_t non_finite_number_length(std::string_view text) {
  for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
    if (text.starts_with(word)) return word.size();
  }
  return 0;
}

}  // namespace

std::string repair_json(std::string_view text) {
  std::string repaired;
  repaired.reserve(text.size());
  for (bool in_string = false; !text.empty();) {
    std::size_t length = in_string ? string_element_length(text) : non_finite_number_length(text);
    if (length > 0) {
      repaired += in_string ? text.substr(0, length) : "null";
    } else {
      length = 1;
      repaired += in_string ? damage_mark : text.substr(0, 1);
    }
    if (text.front() == '"') in_string = !in_string;
    text.remove_prefix(length);
  }
  return repaired;
}

bool is_damaged(std::string_view text) {
  return text.find(damage_mark) != text.npos;
}

}  // namespace wormpath
