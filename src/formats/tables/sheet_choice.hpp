// Decides which sheet of a workbook to read, for `open_input`.
#pragma once

#include "formats/read_options.hpp"
#include "formats/table.hpp"
#include "formats/tables/workbook.hpp"

namespace wormpath {

/// Returns the sheet that `options.sheet` gives by name or by number. Without that option, it
/// returns the visible sheet whose name says that it holds `content`, such as "Edges", or else the
/// only one that holds more than notes. Throws Error, listing the sheets, if there is no such
/// sheet.
const Workbook::Sheet& choose_sheet(const Workbook& workbook, const ReadOptions& options,
                                    RowsHold content);

}  // namespace wormpath
