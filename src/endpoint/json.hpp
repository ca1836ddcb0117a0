// Parses and navigates JSON from an untrusted server, with limits on its depth and size.
#pragma once

#include <cstddef>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace wormpath {

using Json = nlohmann::json;

inline constexpr std::size_t max_json_depth = 64;
inline constexpr std::size_t max_json_values = 2'000'000;

struct ParsedJson {
  std::optional<Json> value;   ///< Empty if the text is not JSON, or exceeds a limit.
  std::string exceeded_limit;  ///< Describes the limit that was exceeded, if any.
};

/// Parses strict JSON. Numbers that are not 64-bit integers are kept as strings, so that no id
/// loses a digit.
ParsedJson parse_json(std::string_view text);

/// Parses a response body whose JSON object or array may have other text around it: a prefix that
/// keeps it from running as a script, a web server's warnings before it, or padding and a comment
/// after it. Damage within its strings is marked, as `repair_json` describes.
ParsedJson parse_noisy_json(std::string_view text);

bool is_json_pointer(const std::string& text);

/// Returns the value at the pointer, or null if there is none. The pointer must be valid.
const Json* json_at(const Json& root, std::string_view pointer);

/// Returns a string's contents, or a number or boolean as JSON writes it. Returns nothing for any
/// other value, or for a null pointer.
std::optional<std::string> scalar_text(const Json* value);

/// Writes compact JSON. Bytes that are not valid UTF-8 are replaced, so it never throws on them.
std::string to_json_text(const Json& value);

}  // namespace wormpath
