// Puts untrusted text into output formats, so that it stays text.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// A CSV field. What a spreadsheet would take for a formula gets an apostrophe in front.
std::string csv_field(std::string_view text);

/// For the text and attribute values of HTML, SVG and GraphML.
std::string xml_text(std::string_view text);

}  // namespace wormpath
