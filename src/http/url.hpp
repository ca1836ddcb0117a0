// Parses, encodes and edits URLs.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace wormpath {

/// An absolute http or https URL without a user name or fragment.
struct Url {
  std::string scheme;
  std::string host;
  /// The scheme, the host and any port that is not the default, in lower case.
  std::string origin;
  std::string target;  ///< The path and the query.

  bool is_loopback() const {
    return host == "localhost" || host == "[::1]" ||
           (host.starts_with("127.") && host.find_first_not_of("0123456789.") == host.npos);
  }
  std::string text() const { return origin + target; }
};

/// Parses `reference`, which may be relative to `base`. Returns nothing if it is malformed, is not
/// http or https, or has a user name.
std::optional<Url> parse_url(const std::string& reference, const std::string& base = "");

/// Escapes all but the unreserved characters, so the result is safe in a path segment or a query
/// value.
std::string percent_encode(std::string_view text);
std::string percent_decode(std::string_view text);

/// Sets a query parameter, replacing any of that name.
std::string with_parameter(std::string_view url, std::string_view name, std::string_view value);
std::string without_parameter(std::string_view url, std::string_view name);

}  // namespace wormpath
