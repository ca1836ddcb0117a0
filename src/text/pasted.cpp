#include "text/pasted.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <vector>

#include "text/characters.hpp"

namespace wormpath {
namespace {

constexpr utf8proc_int32_t non_joiner = 0x200c;
constexpr utf8proc_int32_t joiner = 0x200d;
// Tag characters are invisible, but they distinguish the emoji flags of regions such as Scotland.
constexpr utf8proc_int32_t first_tag = 0xe0020;

std::vector<utf8proc_int32_t> code_points(std::string_view text) {
  std::vector<utf8proc_int32_t> points;
  while (!text.empty()) {
    text.remove_prefix(static_cast<std::size_t>(
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                         static_cast<utf8proc_ssize_t>(text.size()), &points.emplace_back())));
  }
  return points;
}

/// Applies utf8proc's `options` to the text, or returns it unchanged if that fails.
std::string mapped(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &result,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(result, result + size);
}

}  // namespace

std::string normalize_pasted_name(std::string_view text) {
  const auto is_ascii = [](unsigned char byte) { return byte < 0x80; };
  if (std::ranges::all_of(text, is_ascii) || valid_utf8_prefix(text) != text.size())
    return std::string(text);
  const std::vector<utf8proc_int32_t> points = code_points(text);
  std::string visible;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const utf8proc_category_t category = utf8proc_category(points[i]);
    const bool affects_spelling =
        points[i] >= first_tag ||
        ((points[i] == joiner || points[i] == non_joiner) && i > 0 && i + 1 < points.size() &&
         points[i - 1] >= 0x80 && points[i + 1] >= 0x80);
    if (category == UTF8PROC_CATEGORY_CF && !affects_spelling) continue;
    const bool blank = category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
                       category == UTF8PROC_CATEGORY_ZP;
    utf8proc_uint8_t bytes[4];
    visible.append(bytes, bytes + utf8proc_encode_char(blank ? ' ' : points[i], bytes));
  }
  return mapped(trim_blanks(visible), UTF8PROC_COMPOSE);
}

std::string fold_case(std::string_view text) {
  return mapped(text, UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
}

}  // namespace wormpath
