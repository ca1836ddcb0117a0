#include "web/wording.hpp"

#include <array>
#include <utility>

#include "wormpath/types.hpp"

namespace wormpath::web {

std::string spell_for_page(std::string_view option) {
  constexpr std::array<std::pair<std::string_view, const char*>, 10> labels{{
      // The library follows this option with a value, as in "... either may join them".
      {"edges", "setting “Links” to"},
      {"avoid", "“Without”"},
      {"budget", "“Request cap”"},
      {"precision", "“Precision”"},
      {"pairs", "“Pairs”"},
      {"min_follows", "“Minimum follows”"},
      {"min_followers", "“Minimum followers”"},
      {"top", "“Top”"},
      {"random_seed", "“Seed”"},
      {"max_paths", "wormpath path --max-paths"},
  }};
  for (const auto& [name, label] : labels) {
    if (name == option) return label;
  }
  return Error::as_flag(option);
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

std::string as_sentence(std::string message) {
  if (message.empty()) return message;
  if (!message.ends_with('.') && !message.ends_with('?')) message += '.';
  if (message.find(" --") != message.npos)
    message += " To change a flag, stop wormpath serve in its terminal and start it again.";
  return message;
}

}  // namespace wormpath::web
