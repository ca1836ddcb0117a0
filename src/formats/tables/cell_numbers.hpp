// How a spreadsheet's numbers become text, for Workbook and SheetReader. A spreadsheet stores every
// number as a double, and a date as a number of days that has a date format.
#pragma once

#include <string>
#include <string_view>

#include "formats/tables/workbook.hpp"

namespace wormpath {

/// Whether a number format such as "d-mmm" shows a date or a time.
bool is_date_format(std::string_view code);
bool is_built_in_date_format(int id);

/// Returns a date as in "2024-03-01", with the time of day if it has one.
std::string date_text(double days, Workbook::Epoch epoch);

/// Returns a whole number as digits, and any other in its shortest exact form.
std::string number_text(double number);

/// Whether text is a whole number with separators of thousands, or in fullwidth digits.
bool spells_whole_number(std::string_view text);

/// Whether a number may have lost digits. Excel keeps 15, and sets the others to zero.
bool may_be_rounded(double number);

}  // namespace wormpath
