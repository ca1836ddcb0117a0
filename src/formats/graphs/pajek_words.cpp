#include "formats/graphs/pajek_words.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "formats/syntax/character_references.hpp"
#include "text/characters.hpp"
#include "text/strings.hpp"

namespace wormpath {
namespace {

bool is_pajek_blank(char byte) {
  return byte == ' ' || byte == '\t';
}

bool begins_with_coordinates(std::string_view rest) {
  const std::string_view x = take_word(rest);
  return is_quantity(x) && is_quantity(take_word(rest));
}

/// Finds the quote that closes the one at the start of `rest`. It is the first that coordinates
/// follow, or else the first that ends a word and has no backslash of its own, or else the last.
std::optional<std::size_t> closing_quote(std::string_view rest) {
  std::optional<std::size_t> first_unescaped;
  std::optional<std::size_t> last;
  std::size_t backslashes = 0;
  for (std::size_t at = 1; at < rest.size(); ++at) {
    if (rest[at] == '"' && (at + 1 == rest.size() || is_pajek_blank(rest[at + 1]))) {
      if (begins_with_coordinates(rest.substr(at + 1))) return at;
      if (!first_unescaped && backslashes % 2 == 0) first_unescaped = at;
      last = at;
    }
    backslashes = rest[at] == '\\' ? backslashes + 1 : 0;
  }
  return first_unescaped ? first_unescaped : last;
}

/// Removes igraph's backslashes. Text with any other backslash or a bare quote is returned as it
/// is.
std::string without_backslashes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_escape = text.substr(at, 2) == "\\\\" || text.substr(at, 2) == "\\\"";
    if (!is_escape && (text[at] == '\\' || text[at] == '"')) return std::string(text);
    plain += text[is_escape ? ++at : at];
  }
  return plain;
}

}  // namespace

std::string_view take_word(std::string_view& line) {
  const auto start = std::find_if_not(line.begin(), line.end(), is_pajek_blank);
  const auto end = std::find_if(start, line.end(), is_pajek_blank);
  line = {end, line.end()};
  return {start, end};
}

std::string pajek_label(std::string_view rest) {
  rest = trim(rest);
  const std::optional<std::size_t> close =
      rest.starts_with('"') ? closing_quote(rest) : std::nullopt;
  if (!close) return std::string(take_word(rest));
  return decode_references(without_backslashes(rest.substr(1, *close - 1)), References::numeric);
}

}  // namespace wormpath
