#include "report/text_width.hpp"

#include <utf8proc.h>

#include <algorithm>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Removes the first character from `text`, which must not be empty, and returns it.
utf8proc_int32_t take_letter(std::string_view& text) {
  utf8proc_int32_t letter = 0;
  const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &letter);
  text.remove_prefix(static_cast<std::size_t>(std::max<utf8proc_ssize_t>(size, 1)));
  return size > 0 ? letter : '?';
}

double letter_pixels(utf8proc_int32_t letter) {
  if (letter >= 0x80) return utf8proc_charwidth(letter) * (letter < 0x250 ? 8.6 : 9.4);
  const auto is_among = [&](std::string_view letters) {
    return letters.find(static_cast<char>(letter)) != letters.npos;
  };
  if (is_among("iljI.,:;'|! ")) return 4.4;
  if (is_among("ftr-()/")) return 5.6;
  if (is_among("mwMW@%")) return 12.9;
  return letter >= 'A' && letter <= 'Z' ? 9.8 : is_among("<>&#=+~^") ? 11 : 8.2;
}

}  // namespace

std::size_t terminal_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += static_cast<std::size_t>(utf8proc_charwidth(take_letter(text)));
  return width;
}

double pixel_width(std::string_view text) {
  double width = 0;
  while (!text.empty()) width += letter_pixels(take_letter(text));
  return width;
}

std::string shortened_to(std::string_view text, double widest) {
  std::string whole = printable(text);
  double width = 0;
  for (std::string_view rest = whole; !rest.empty();) {
    const std::size_t fitting = whole.size() - rest.size();
    width += letter_pixels(take_letter(rest));
    if (width > widest) return whole.substr(0, fitting) + "…";
  }
  return whole;
}

}  // namespace wormpath
