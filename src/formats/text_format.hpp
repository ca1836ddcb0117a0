// Recognizes the format of a text file by its first lines, for `open_input`.
#pragma once

#include <cstdint>

#include "text/text_reader.hpp"

namespace wormpath {

enum class TextFormat : std::uint8_t {
  delimited,  ///< Anything that is none of the others.
  xml,
  gml,
  pajek,
  node_link,   ///< One JSON object that is not a row of a table.
  json_array,  ///< One JSON array.
  json_lines,  ///< A series of JSON objects or arrays.
};

/// Looks at the start of `text` without consuming any of it.
TextFormat detect_text_format(TextReader& text);

}  // namespace wormpath
