// Escapes untrusted text for exports and reports, so that it cannot become a formula or markup, and
// restores the text when such a file is read again.
#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Returns an id or a name as one CSV field. Text that a spreadsheet would run as a formula gets an
/// apostrophe in front, and text that a reader could take for a comment, a missing value or a
/// number that a spreadsheet has damaged is quoted.
std::string csv_field(std::string_view text);

/// Returns a cell of a user's own table as one CSV field. It is safe from formulas as the result of
/// `csv_field` is, but a signed number stays a number, and a line break stays a line break.
std::string csv_data_field(std::string_view text);

/// Whether the text is a whole number with ".0" after it, as pandas writes a column with gaps.
/// `csv_field` quotes an id that really has this form.
bool is_float_of_integer(std::string_view text);

/// Returns the text that `csv_field` was given, from the field's content without its quotes. Only
/// control characters stay escaped, as no id in a file may have them.
std::string restore_csv_text(std::string_view content);

/// Escapes `text` for use as element content or an attribute value in HTML, SVG or GraphML.
std::string xml_text(std::string_view text);

/// Escapes each backslash in `text` that `restore_direction_marks` would read as the start of an
/// escape. Apply it before `xml_text` to text that is to be read again.
std::string protect_backslashes(std::string_view text);

/// Undoes `protect_backslashes`, and the escapes that `printable` makes of direction marks.
std::string restore_direction_marks(std::string_view text);

}  // namespace wormpath
