// JSON from a server that is not trusted.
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
  std::optional<Json> value;
  std::string exceeded_limit;  ///< Which limit was passed, if that is why there is no value.
};

/// Numbers that are not 64-bit integers are kept as their text, so that no id loses a digit.
ParsedJson parse_json(std::string_view text);

/// The same for a reply, whose object or array may have noise around it: a guard against being run
/// as a script, a web server's warnings before it, or padding and a comment after it.
ParsedJson parse_noisy_json(std::string_view text);

bool is_json_pointer(const std::string& text);

/// Null if there is nothing at the pointer, which must be valid.
const Json* json_at(const Json& root, std::string_view pointer);

/// A string as it is, a number or boolean as it is written; empty for anything else.
std::optional<std::string> scalar_text(const Json* value);

/// Writes compact JSON. Bytes that are not valid UTF-8 are replaced, so it never throws on them.
std::string to_json_text(const Json& value);

}  // namespace wormpath
