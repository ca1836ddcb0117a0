#include "session/notifier.hpp"

#include <algorithm>

namespace wormpath {

std::string Notifier::respell(std::string_view text) const {
  std::string result;
  while (!text.empty()) {
    const bool starts_word = result.empty() || result.back() == ' ' || result.back() == '(';
    std::size_t length = 1;
    if (text.front() == '"' || text.front() == '`') {
      const std::size_t closing = text.find(text.front(), 1);
      if (closing != text.npos) length = closing + 1;
    } else if (starts_word && text.size() > 2 && text.starts_with("--") && text[2] >= 'a' &&
               text[2] <= 'z') {
      length = std::min(text.size(), text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-"));
      std::string name(text.substr(2, length - 2));
      std::ranges::replace(name, '-', '_');
      result += option(name);
      text.remove_prefix(length);
      continue;
    }
    result += text.substr(0, length);
    text.remove_prefix(length);
  }
  return result;
}

}  // namespace wormpath
