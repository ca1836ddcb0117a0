#include "formats/syntax/character_references.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>
#include <vector>

#include "text/strings.hpp"

namespace wormpath {
namespace {

/// The names of the characters from U+00A0 to U+00FF, in order.
constexpr std::string_view latin1_names =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn "
    "sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave "
    "Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml "
    "ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN "
    "szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave "
    "iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute "
    "ucirc "
    "uuml yacute thorn yuml";

std::optional<std::int32_t> parse_code_point(std::string_view digits, int base) {
  std::int32_t code = 0;
  const char* const end = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), end, code, base);
  if (error != std::errc() || stop != end || code <= 0 || !utf8proc_codepoint_valid(code)) {
    return std::nullopt;
  }
  return code;
}

/// Returns the character that the text between "&" and ";" refers to.
std::optional<std::int32_t> referenced_character(std::string_view name, References decoded) {
  if (name.starts_with("#x")) return parse_code_point(name.substr(2), 16);
  if (name.starts_with('#')) return parse_code_point(name.substr(1), 10);
  if (decoded == References::numeric) return std::nullopt;
  constexpr std::array<std::pair<std::string_view, char>, 5> xml_names{
      {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  for (const auto& [known, character] : xml_names) {
    if (name == known) return character;
  }
  static const std::vector<std::string_view> names = split(latin1_names, ' ');
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) return std::nullopt;
  return static_cast<std::int32_t>(0xa0 + (found - names.begin()));
}

/// Replaces each short text between `opener` and `closer` for which `decode` returns a character.
template <typename Decode>
std::string replace_escapes(std::string_view text, std::string_view opener, char closer,
                            const Decode& decode) {
  constexpr std::size_t longest_escape = 10;
  std::string result;
  for (std::size_t start = 0; (start = text.find(opener)) != std::string_view::npos;) {
    result += text.substr(0, start);
    text.remove_prefix(start + opener.size());
    const std::size_t end = text.substr(0, longest_escape).find(closer);
    const std::optional<std::int32_t> code =
        end != std::string_view::npos ? decode(text.substr(0, end)) : std::nullopt;
    if (code) {
      std::array<utf8proc_uint8_t, 4> bytes{};
      result.append(bytes.data(), bytes.data() + utf8proc_encode_char(*code, bytes.data()));
      text.remove_prefix(end + 1);
    } else {
      result += opener;
    }
  }
  return result.append(text);
}

}  // namespace

std::string decode_references(std::string_view text, References decoded) {
  return replace_escapes(
      text, "&", ';', [&](std::string_view name) { return referenced_character(name, decoded); });
}

std::string decode_xlsx_escapes(std::string_view text) {
  return replace_escapes(text, "_x", '_', [](std::string_view digits) {
    return digits.size() == 4 ? parse_code_point(digits, 16) : std::nullopt;
  });
}

}  // namespace wormpath
