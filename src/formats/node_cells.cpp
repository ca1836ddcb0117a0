#include "formats/node_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "graph/id_table.hpp"
#include "text/characters.hpp"

namespace wormpath {

std::string fault_of_id(const Field& cell) {
  const std::string_view text = cell.text;
  if (text.size() > max_id_bytes) {
    return fmt::format("is longer than the limit of {} bytes; shorten it, or check $(delimiter)",
                       max_id_bytes);
  }
  if (valid_utf8_prefix(text) < text.size())
    return "is not valid UTF-8; save the file as UTF-8, or pass $(encoding) (such as CP1252)";
  if (has_control_character(text)) {
    return "holds a control character or a line break; remove it, or check $(delimiter) and "
           "$(encoding)";
  }
  if (text.starts_with('#') && starts_with_spreadsheet_error(text))
    return "is a spreadsheet error; format the column as text and enter the id again";
  if (!cell.quoted && is_rounded_number(text))
    return "is a rounded number; export the column as text, or quote the id if it is right";
  return "";
}

bool is_markup(std::string_view text) {
  constexpr std::array<std::string_view, 12> anywhere{
      "/>", "=\"", "{\"", "[\"", "{'", "['", "\": ", "\" : ", "= [", "= {", "](http", " = \""};
  constexpr std::array<std::string_view, 7> at_start{"- ", "* ",      "| ",      "<?",
                                                     "<!", "BEGIN:V", "\\begin{"};
  const bool is_address_in_brackets = text.starts_with("<http") && text.ends_with('>');
  const bool has_closing_tag = text.find('>', text.find("</")) != std::string_view::npos;
  if (is_address_in_brackets) return has_closing_tag;
  constexpr std::string_view lower_case = "abcdefghijklmnopqrstuvwxyz";
  const bool is_opening_tag = text.starts_with('<') && text.find_first_of(lower_case) == 1 &&
                              text.ends_with('>') && text.find('@') == std::string_view::npos;
  const bool is_yaml_key = text.size() > 2 &&
                           text.find_first_not_of(lower_case) == text.size() - 1 &&
                           text.ends_with(':');
  return has_closing_tag || is_opening_tag || is_yaml_key || text.ends_with(" {") ||
         text.ends_with(" [") || text.find_first_not_of("[]{},; ") == std::string_view::npos ||
         std::ranges::any_of(at_start, [&](auto sign) { return text.starts_with(sign); }) ||
         std::ranges::any_of(anywhere, [&](auto sign) { return text.find(sign) != text.npos; });
}

}  // namespace wormpath
