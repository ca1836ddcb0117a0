#include "http/url.hpp"

#include <curl/curl.h>

#include <memory>
#include <utility>

#include "text/strings.hpp"

namespace wormpath {
namespace {

using CurlText = std::unique_ptr<char, decltype(&curl_free)>;

std::optional<std::string> part_of(CURLU* url, CURLUPart part, unsigned flags = 0) {
  char* text = nullptr;
  if (curl_url_get(url, part, &text, flags) != CURLUE_OK) return std::nullopt;
  return CurlText(text, curl_free).get();
}

}  // namespace

std::optional<Url> parse_url(const std::string& reference, const std::string& base) {
  const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> handle(curl_url(), curl_url_cleanup);
  CURLU* url = handle.get();
  if (reference.find('\0') != std::string::npos) return std::nullopt;
  if (!base.empty() && curl_url_set(url, CURLUPART_URL, base.c_str(), 0) != CURLUE_OK)
    return std::nullopt;
  if (curl_url_set(url, CURLUPART_URL, reference.c_str(), 0) != CURLUE_OK) return std::nullopt;

  Url parsed{ascii_lowercase(part_of(url, CURLUPART_SCHEME).value_or("")),
             ascii_lowercase(part_of(url, CURLUPART_HOST).value_or(""))};
  if ((parsed.scheme != "http" && parsed.scheme != "https") || parsed.host.empty() ||
      part_of(url, CURLUPART_USER)) {
    return std::nullopt;
  }
  parsed.origin = parsed.scheme + "://" + parsed.host;
  if (const auto port = part_of(url, CURLUPART_PORT, CURLU_NO_DEFAULT_PORT))
    parsed.origin += ":" + *port;
  parsed.target = part_of(url, CURLUPART_PATH).value_or("/");
  if (const auto query = part_of(url, CURLUPART_QUERY)) parsed.target += "?" + *query;
  return parsed;
}

std::string percent_encode(std::string_view text) {
  if (text.empty()) return {};  // To libcurl, length zero means "up to the NUL".
  // Unescaped, "." and ".." would be resolved as relative path segments.
  if (text == "." || text == "..") return replace_all(text, ".", "%2E");
  return CurlText(curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())), curl_free)
      .get();
}

std::string percent_decode(std::string_view text) {
  if (text.empty()) return {};
  int size = 0;
  const CurlText decoded(
      curl_easy_unescape(nullptr, text.data(), static_cast<int>(text.size()), &size), curl_free);
  return {decoded.get(), static_cast<std::size_t>(size)};
}

std::string without_parameter(std::string_view url, std::string_view name) {
  const std::size_t mark = url.find('?');
  std::string result(url.substr(0, mark));
  if (mark == url.npos) return result;
  char separator = '?';
  for (const std::string_view parameter : split(url.substr(mark + 1), '&')) {
    if (parameter.empty() || percent_decode(parameter.substr(0, parameter.find('='))) == name)
      continue;
    result += std::exchange(separator, '&');
    result += parameter;
  }
  return result;
}

std::string with_parameter(std::string_view url, std::string_view name, std::string_view value) {
  const std::string rest = without_parameter(url, name);
  return rest + (rest.find('?') == rest.npos ? '?' : '&') + percent_encode(name) + '=' +
         percent_encode(value);
}

}  // namespace wormpath
