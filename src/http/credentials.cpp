#include "http/credentials.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "http/url.hpp"
#include "text/hash.hpp"
#include "text/strings.hpp"
#include "wormpath/types.hpp"

namespace wormpath {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); i += 3) {
    const std::string_view group = bytes.substr(i, 3);
    unsigned bits = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      bits = bits << 8 | (k < group.size() ? static_cast<unsigned char>(group[k]) : 0U);
    }
    for (std::size_t k = 0; k < 4; ++k)
      text += k <= group.size() ? digits[bits >> (18 - 6 * k) & 63] : '=';
  }
  return text;
}

std::string placeholder(std::size_t spelling) {
  return spelling == 0 ? "[token]" : "[token" + std::to_string(spelling) + "]";
}

}  // namespace

Credentials::Credentials(AuthStyle style, std::string name, const std::string& prefix,
                         std::string_view token)
    : token_(style == AuthStyle::none ? "" : trim(token)) {
  if (token_.empty()) return;
  if (has_control_character(token_)) {
    throw Error(ErrorKind::usage,
                "the token holds a line break or another control character; set it again");
  }
  const std::string owner = style == AuthStyle::basic ? token_.substr(0, token_.find(':')) : token_;
  quota_label_ = fmt::format("{:04x}", stable_hash(owner) >> 48);
  spellings_ = {token_, percent_encode(token_), replace_all(token_, "/", "\\/")};
  switch (style) {
    case AuthStyle::bearer: header_ = "Authorization: Bearer " + token_; break;
    case AuthStyle::header: header_ = name + ": " + prefix + token_; break;
    case AuthStyle::query: parameter_ = std::move(name); break;
    case AuthStyle::basic: {
      const std::size_t colon = token_.find(':');
      const std::string encoded = base64(colon == token_.npos ? token_ + ":" : token_);
      header_ = "Authorization: Basic " + encoded;
      spellings_.push_back(encoded);
      if (colon < token_.size() - 1) spellings_.push_back(token_.substr(colon + 1));
      break;
    }
    case AuthStyle::none: break;
  }
}

std::string Credentials::sign(const std::string& url) const {
  return parameter_.empty() ? url : with_parameter(url, parameter_, token_);
}

std::string Credentials::unsign(const std::string& url) const {
  return parameter_.empty() ? url : without_parameter(url, parameter_);
}

// The text is scanned in one pass, so that a short token is never found inside a placeholder.
std::string Credentials::conceal(std::string_view text) const {
  if (spellings_.empty()) return std::string(text);
  std::string result;
  while (!text.empty()) {
    const auto match = std::ranges::find_if(
        spellings_, [&](const auto& secret) { return text.starts_with(secret); });
    if (match == spellings_.end()) {
      result += text.front();
      text.remove_prefix(1);
    } else {
      result += placeholder(static_cast<std::size_t>(match - spellings_.begin()));
      text.remove_prefix(match->size());
    }
  }
  return result;
}

std::string Credentials::reveal(std::string_view text) const {
  std::string result(text);
  for (std::size_t i = 0; i < spellings_.size(); ++i) {
    result = replace_all(result, placeholder(i), spellings_[i]);
  }
  return result;
}

}  // namespace wormpath
