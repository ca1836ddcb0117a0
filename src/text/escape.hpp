// Escapes untrusted text for exports and reports, so that it cannot become a formula or markup.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Returns `text` as one CSV field. Text that a spreadsheet would run as a formula gets an
/// apostrophe in front.
std::string csv_field(std::string_view text);

/// Escapes `text` for use as element content or an attribute value in HTML, SVG or GraphML.
std::string xml_text(std::string_view text);

}  // namespace wormpath
