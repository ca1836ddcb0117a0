#pragma once

#include <string>
#include <string_view>

namespace wormpath {

/// A name as it looks: without direction marks and other invisible characters, with plain spaces,
/// and with accents composed (NFC). Joiners between letters stay, since they change the spelling.
/// Text that is not UTF-8 is returned as it is.
std::string as_meant(std::string_view text);

}  // namespace wormpath
