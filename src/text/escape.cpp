#include "text/escape.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {
namespace {

constexpr std::string_view escaped_backslash = "\\x5c";
constexpr std::size_t escape_length = escaped_backslash.size();

/// Returns the direction mark whose escape begins `text`, or "" if there is none. The backslash
/// that begins the escape must have been left off.
std::string mark_after_backslash(std::string_view text) {
  constexpr std::size_t longest_mark = 3;
  std::string bytes;
  for (std::size_t at = 0; bytes.size() < longest_mark && at + 3 <= text.size();
       at += escape_length) {
    unsigned byte = 0;
    std::from_chars(text.data() + at + 1, text.data() + at + 3, byte, 16);
    bytes += static_cast<char>(byte);
    if (valid_utf8_prefix(bytes) < bytes.size()) continue;
    const bool is_escape_of_mark = !has_control_character(bytes) &&
                                   printable(bytes) == "\\" + std::string(text.substr(0, at + 3));
    return is_escape_of_mark ? bytes : "";
  }
  return "";
}

/// Whether a backslash in front of `text` would begin an escape that a reader undoes.
bool continues_escape(std::string_view text) {
  while (text.starts_with(escaped_backslash.substr(1))) text.remove_prefix(escape_length - 1);
  return !mark_after_backslash(text).empty();
}

/// Whether a spreadsheet would run the text as a formula. Apostrophes in front are ignored, so that
/// "'=x" gets a second apostrophe and is not read back as "=x".
bool needs_apostrophe(std::string_view text) {
  text = trim(text.substr(std::min(text.find_first_not_of('\''), text.size())));
  const bool is_negative_integer = text.starts_with('-') && is_integer(text.substr(1));
  return text.substr(0, 1).find_first_of("=+-@") == 0 && !is_negative_integer;
}

/// Whether a reader of tables could drop, trim or refuse the text unless it is quoted.
bool is_misread_unquoted(std::string_view text) {
  static constexpr std::array<std::string_view, 12> missing_words{
      "na", "n/a", "nan", "null", "none", "nil", "nat", "-nan", "(null)", "inf", "<na>", "\\n"};
  constexpr std::size_t longest_word = 6;
  if (text.empty() || text.front() == '"') return false;
  return text.front() == '#' || text.front() == '%' || text.front() == '`' ||
         is_float_of_integer(text) || is_rounded_number(text) ||
         (text.size() <= longest_word &&
          std::ranges::count(missing_words, ascii_lowercase(text)) > 0);
}

std::string in_quotes(std::string_view text) {
  return '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string guarded_field(std::string field) {
  if (needs_apostrophe(field)) field.insert(0, 1, '\'');
  // A field with a semicolon is quoted too. Some spreadsheets split at semicolons, and the second
  // part could then begin with a formula.
  return field.find_first_of(",;\"\n") != field.npos || trim_blanks(field) != field
             ? in_quotes(field)
             : field;
}

}  // namespace

bool is_float_of_integer(std::string_view text) {
  return text.ends_with(".0") && is_integer(text.substr(0, text.size() - 2));
}

std::string csv_field(std::string_view text) {
  const std::string field = guarded_field(printable(protect_backslashes(text)));
  return is_misread_unquoted(field) ? in_quotes(field) : field;
}

std::string csv_data_field(std::string_view text) {
  const bool is_signed_number = text.size() > 1 && text.front() == '-' &&
                                text.find_first_not_of("0123456789.eE+-") == text.npos &&
                                parse_number<double>(text);
  if (is_signed_number) return std::string(text);
  std::string field;
  for (const std::string_view line : split(text, '\n')) {
    // A spreadsheet that splits at another delimiter ignores the quotes, and starts a row here.
    if (line.data() != text.data()) field += needs_apostrophe(line) ? "\n'" : "\n";
    field += printable(line);
  }
  return guarded_field(std::move(field));
}

std::string restore_csv_text(std::string_view content) {
  if (content.starts_with('\'') && needs_apostrophe(content)) content.remove_prefix(1);
  return restore_direction_marks(content);
}

std::string protect_backslashes(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; (at = text.find('\\')) != text.npos;) {
    result.append(text.substr(0, at));
    text.remove_prefix(at + 1);
    result.append(continues_escape(text) ? escaped_backslash : "\\");
  }
  return result.append(text);
}

std::string restore_direction_marks(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; (at = text.find('\\')) != text.npos;) {
    result.append(text.substr(0, at));
    text.remove_prefix(at + 1);
    const std::string mark = mark_after_backslash(text);
    result += mark.empty() ? "\\" : mark;
    if (continues_escape(text))
      text.remove_prefix(std::max<std::size_t>(1, mark.size()) * escape_length - 1);
  }
  return result.append(text);
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += c;
    }
  }
  // XML has no way to write U+FFFE and U+FFFF.
  return replace_all(replace_all(escaped, "\xef\xbf\xbe", "\\ufffe"), "\xef\xbf\xbf", "\\uffff");
}

}  // namespace wormpath
