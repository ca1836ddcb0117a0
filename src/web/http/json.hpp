// Reads the JSON of requests and writes that of replies, for the routes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "web/http/message.hpp"

namespace wormpath::web {

using Json = nlohmann::json;

inline constexpr std::size_t max_json_bytes = 64 << 10;

/// Any invalid UTF-8 in the value becomes the replacement character.
Reply json_reply(const Json& value);

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}
inline Json null_if_empty(const std::string& text) {
  return text.empty() ? Json() : Json(text);
}

/// The members of the JSON object in a request's body. A member that is null counts as absent.
/// Every function throws a Refusal that names the member and what it must be.
class Fields {
 public:
  explicit Fields(const Request& request);

  /// Returns a string that is present and not empty.
  std::string required_text(const std::string& name);
  /// Returns "" if the member is absent.
  std::string text(const std::string& name);
  /// Returns a list of at most `most` strings, none of which is empty.
  std::vector<std::string> texts(const std::string& name, std::size_t most);
  bool flag(const std::string& name);
  std::optional<std::uint64_t> whole_number(const std::string& name);
  /// Returns a number that is not negative.
  std::optional<double> number(const std::string& name);

  /// Refuses the request if it has a member that was never asked for, which may be misspelt.
  void refuse_others() const;

 private:
  const Json* find(const std::string& name);

  Json object_;
  std::set<std::string> asked_;
};

}  // namespace wormpath::web
