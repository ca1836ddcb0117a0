#include <algorithm>

#include "wormpath/types.hpp"

namespace wormpath {
namespace {

/// Replaces each $(option_name) in `text` with what `spell` returns for that name.
std::string spell_options(std::string_view text, const Error::Spelling& spell) {
  std::string result;
  for (std::size_t start = 0; (start = text.find("$(")) != text.npos;) {
    const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", start + 2);
    const bool is_option = end != text.npos && end > start + 2 && text[end] == ')';
    result += text.substr(0, is_option ? start : start + 2);
    if (is_option) result += spell(text.substr(start + 2, end - start - 2));
    text.remove_prefix(is_option ? end + 1 : start + 2);
  }
  return result.append(text);
}

std::string first_option(std::string_view text) {
  std::string first;
  spell_options(text, [&](std::string_view option) {
    if (first.empty()) first = option;
    return std::string();
  });
  return first;
}

}  // namespace

Error::Error(ErrorKind kind, const std::string& text) : Error(kind, first_option(text), text) {}

Error::Error(ErrorKind kind, std::string option, const std::string& text)
    : std::runtime_error(spell_options(text, as_flag)),
      kind_(kind),
      option_(std::move(option)),
      text_(text) {}

std::string Error::worded(const Spelling& spell) const {
  return text_.empty() ? what() : spell_options(text_, spell);
}

std::string Error::as_flag(std::string_view option) {
  std::string flag = "--" + std::string(option);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

}  // namespace wormpath
