#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// Normalizes a typed or pasted name before it is looked up. It removes direction marks and other
/// invisible characters, turns Unicode spaces into plain ones, and composes accents (NFC). Joiners
/// between non-ASCII characters stay, because they change the spelling. Text that is plain ASCII or
/// is not valid UTF-8 is returned unchanged.
std::string normalize_pasted_name(std::string_view text);

/// Returns the text in a form that is the same for all its spellings in upper and lower case and in
/// full width, in any script. Text that is not valid UTF-8 is returned unchanged.
std::string fold_case(std::string_view text);

}  // namespace wormpath
