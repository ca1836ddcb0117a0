#include "session/public_command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "http/url.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

constexpr std::string_view removed_secret = "REDACTED";

std::string without_secrets(std::string text, std::span<const std::string> secrets) {
  for (const std::string& secret : secrets) {
    if (secret.empty()) continue;
    text = replace_all(text, secret, removed_secret);
    text = replace_all(text, percent_encode(secret), removed_secret);
  }
  return text;
}

/// Returns where the host begins, or the credentials before it. That is zero without a scheme.
std::size_t after_scheme(std::string_view address) {
  const std::size_t separator = address.find("://");
  return separator == address.npos ? 0 : separator + 3;
}

/// Removes the user name and password if the word is an address. A profile's address can have an
/// "@" in its path, which stays.
std::string without_credentials(std::string word) {
  const std::size_t start = after_scheme(word);
  const std::size_t at = word.substr(0, word.find('/', start)).rfind('@');
  return start > 0 && at != word.npos && at >= start ? word.erase(start, at + 1 - start) : word;
}

bool looks_like_key(std::string_view segment) {
  constexpr std::size_t shortest_key = 16;
  return segment.size() >= shortest_key && segment.find_first_of("0123456789") != segment.npos;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
           (letter >= '0' && letter <= '9') ||
           std::string_view("%+,-./:=@_").find(letter) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  return "'" + replace_all(word, "'", R"('\'')") + "'";
}

}  // namespace

std::string public_base_url(std::string_view address, std::span<const std::string> secrets) {
  const std::string_view scheme = address.substr(0, after_scheme(address));
  address.remove_prefix(scheme.size());
  // A password can hold any character, and a valid base address has no "@" at all.
  if (const std::size_t at = address.rfind('@'); at != address.npos) address.remove_prefix(at + 1);
  std::vector<std::string_view> parts = split(address.substr(0, address.find_first_of("?#")), '/');
  std::ranges::replace_if(parts.begin() + 1, parts.end(), looks_like_key, removed_secret);
  return without_secrets(fmt::format("{}{}", scheme, fmt::join(parts, "/")), secrets);
}

std::string public_command(std::span<const std::string> words,
                           std::span<const std::string> secrets) {
  const std::string flag = "--base-url";
  std::vector<std::string> shown;
  shown.reserve(words.size());
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    shown.push_back(
        shell_word(i > 0 && words[i - 1] == flag ? public_base_url(word, secrets)
                   : word.starts_with(flag + "=")
                       ? flag + "=" + public_base_url(word.substr(flag.size() + 1), secrets)
                       : without_secrets(without_credentials(word), secrets)));
  }
  return fmt::to_string(fmt::join(shown, " "));
}

}  // namespace wormpath
