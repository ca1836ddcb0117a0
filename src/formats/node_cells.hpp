// Checks the text of a cell before it becomes a node's id or a name to look up, for LinkReader and
// NameReader.
#pragma once

#include <string>
#include <string_view>

#include "text/field_splitter.hpp"

namespace wormpath {

/// Returns why a cell cannot be an id, with the fix, as the rest of a sentence that begins with the
/// id. Returns "" if it can be one.
std::string fault_of_id(const Field& cell);

/// Whether `text` is a piece of XML, HTML, JSON, source code, YAML or Markdown. Names with
/// brackets, such as "<3" and "[adult swim]", are not.
bool is_markup(std::string_view text);

/// The rest of a sentence that begins with a cell for which `is_markup` holds.
inline constexpr std::string_view markup_fault =
    "is markup, not a name; save the names as a table or one on each line, or pass it to "
    "$(real_name) if it is a name";

}  // namespace wormpath
