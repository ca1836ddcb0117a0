#include "text/escape.hpp"

#include "text/strings.hpp"
#include "wormpath/text.hpp"

namespace wormpath {

std::string csv_field(std::string_view text) {
  std::string field = printable(text);
  const std::string_view start = trim(field).substr(0, 1);
  const bool negative_number = start == "-" && is_integer(trim(field).substr(1));
  if (start.find_first_of("=+-@") == 0 && !negative_number) field.insert(0, 1, '\'');
  // A field with a semicolon is quoted too. Some spreadsheets split at semicolons, and the second
  // part could then begin with a formula.
  if (field.find_first_of(",;\"") == field.npos) return field;
  return '"' + replace_all(field, "\"", "\"\"") + '"';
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
