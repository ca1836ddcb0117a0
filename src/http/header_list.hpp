// Parses HTTP headers whose values are lists with parameters, such as Link and RateLimit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace wormpath {

/// One member of a header such as `<url>; rel="next", "day"; r=4`.
struct HeaderItem {
  std::string value;  ///< The item without its quotes or angle brackets.
  std::vector<std::pair<std::string, std::string>> parameters;  ///< The names are in lower case.

  /// Returns the value of the first parameter with that name.
  std::optional<std::string> parameter(std::string_view name) const;
};

/// Splits at commas and semicolons that are outside quotes and angle brackets.
std::vector<HeaderItem> parse_header_list(std::string_view text);

/// Returns the target of the first link in a Link header (RFC 8288) whose relations include "next".
std::optional<std::string> next_link(std::string_view link_header);

}  // namespace wormpath
