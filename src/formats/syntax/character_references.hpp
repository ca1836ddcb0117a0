// Decodes the escapes with which GML, Pajek and xlsx write characters.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace wormpath {

enum class References : std::uint8_t {
  numeric,            ///< As in "&#235;" and "&#xEB;".
  numeric_and_named,  ///< Also those of XML and of ISO 8859-1, as in "&amp;" and "&euml;".
};

/// Replaces character references with UTF-8. Any other "&" stands for itself.
std::string decode_references(std::string_view text, References decoded);

/// Replaces the escapes of xlsx, such as "_x000D_", with UTF-8.
std::string decode_xlsx_escapes(std::string_view text);

}  // namespace wormpath
