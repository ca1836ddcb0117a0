#include "text/characters.hpp"

#include <algorithm>
#include <array>

#include "wormpath/text.hpp"

namespace wormpath {
namespace {

/// Returns the length of the UTF-8 sequence at the start of `text`, or 0 if the sequence is not
/// well-formed according to table 3-7 of the Unicode standard.
std::size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  for (const unsigned char byte : text.substr(1, length - 1)) {
    if (byte < low || byte > high) return 0;
    low = 0x80;
    high = 0xbf;
  }
  return length;
}

}  // namespace

std::size_t valid_utf8_prefix(std::string_view text) {
  std::size_t valid = 0;
  while (valid < text.size()) {
    const std::size_t length = sequence_length(text.substr(valid));
    if (length == 0) break;
    valid += length;
  }
  return valid;
}

bool has_control_character(std::string_view text) {
  unsigned char previous = 0;
  for (const unsigned char byte : text) {
    if (byte < 0x20 || byte == 0x7f || (previous == 0xc2 && byte < 0xa0)) return true;
    previous = byte;
  }
  return false;
}

std::string excerpt(std::string_view bytes, std::size_t max_bytes) {
  std::string shown = "\"";
  while (!bytes.empty() && shown.size() <= max_bytes) {
    const std::string_view character = bytes.substr(0, sequence_length(bytes));
    if (character == "\t") {
      shown += "\\t";
    } else {
      shown += character.empty() || has_control_character(character) ? "?" : printable(character);
    }
    bytes.remove_prefix(std::max<std::size_t>(1, character.size()));
  }
  return shown + (bytes.empty() ? "\"" : "...\"");
}

std::string_view trim_blanks(std::string_view text) {
  const auto is_visible = [](char byte) { return byte > ' ' && byte < '\x7f'; };
  if (text.empty() || (is_visible(text.front()) && is_visible(text.back()))) return text;
  constexpr std::array<std::string_view, 7> blanks = {" ",      "\t",     "\u00a0", "\u200b",
                                                      "\u202f", "\u3000", utf8_bom};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string ascii_lowercase(std::string_view text) {
  std::string lower(text);
  for (char& byte : lower) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return lower;
}

bool is_integer(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

bool starts_with_spreadsheet_error(std::string_view text) {
  constexpr std::array<std::string_view, 7> errors = {"#N/A",    "#NAME?", "#REF!", "#VALUE!",
                                                      "#DIV/0!", "#NUM!",  "#NULL!"};
  return std::any_of(errors.begin(), errors.end(),
                     [&](std::string_view error) { return text.starts_with(error); });
}

bool is_rounded_number(std::string_view text) {
  return text.size() > 5 && (text[1] == '.' || text[1] == ',') && is_quantity(text) &&
         (text.find("E+") != text.npos || text.find("e+") != text.npos);
}

bool is_quantity(std::string_view text) {
  const std::size_t first = text.find_first_not_of("+-.");
  return first != std::string_view::npos && is_digit(text[first]) &&
         text.find_first_not_of("0123456789+-.,:/eETZ%") == std::string_view::npos;
}

}  // namespace wormpath
