#include "wormpath/text.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include "text/characters.hpp"
#include "text/edit_distance.hpp"

namespace wormpath {
namespace {

/// Returns the length of the first character of `text` if it is unsafe to show on a terminal, and
/// zero if it is safe. `text` must begin with valid UTF-8.
std::size_t unsafe_prefix(std::string_view text) {
  const auto between = [&](std::string_view low, std::string_view high) {
    return text.substr(0, low.size()) >= low && text.substr(0, low.size()) <= high;
  };
  if (static_cast<unsigned char>(text.front()) < 0x20 || text.front() == 0x7f) return 1;
  if (between("\xc2\x80", "\xc2\x9f") || text.starts_with("\xd8\x9c")) return 2;
  // Together with U+061C, these ranges hold every character that controls the direction of text:
  // the marks, embeddings, overrides and isolates. They also hold the line and paragraph
  // separators.
  const bool is_unsafe = between("\xe2\x80\x8e", "\xe2\x80\x8f") ||
                         between("\xe2\x80\xa8", "\xe2\x80\xae") ||
                         between("\xe2\x81\xa6", "\xe2\x81\xaf");
  return is_unsafe ? 3 : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  for (std::size_t valid = 0; !text.empty();) {
    if (valid == 0) valid = valid_utf8_prefix(text);
    const std::size_t unsafe = valid == 0 ? 1 : unsafe_prefix(text);
    for (const char byte : text.substr(0, unsafe)) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
    if (unsafe == 0) result += text.front();
    const std::size_t taken = unsafe == 0 ? 1 : unsafe;
    text.remove_prefix(taken);
    if (valid > 0) valid -= taken;
  }
  return result;
}

std::string with_commas(std::uint64_t number) {
  if (number < 1000) return std::to_string(number);
  return fmt::format("{},{:03}", with_commas(number / 1000), number % 1000);
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(number), noun, number == 1 ? "" : "s");
}

std::string readable_time(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 2 * 3600) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 48 * 3600) return fmt::format("{:.1f} h", seconds / 3600);
  return fmt::format("{:.1f} days", seconds / 86400);
}

std::string clock_time(std::chrono::milliseconds from_now) {
  const std::time_t moment =
      std::chrono::system_clock::to_time_t(std::chrono::system_clock::now() + from_now);
  std::tm local{};
  localtime_r(&moment, &local);
  return from_now < std::chrono::hours(12) ? fmt::format("{:%H:%M:%S}", local)
                                           : fmt::format("{:%Y-%m-%d %H:%M}", local);
}

std::string nearest_choice(std::string_view typed, const std::vector<std::string>& choices) {
  constexpr std::size_t longest_compared = 100;
  return *std::ranges::min_element(choices, {}, [&](const std::string& choice) {
    return edit_distance(typed.substr(0, longest_compared), choice);
  });
}

}  // namespace wormpath
