// Puts the library's messages into the terms of the page, whose user has controls and no flags.
#pragma once

#include <string>
#include <string_view>

namespace wormpath::web {

/// What the browser is told of an error whose own message may name files or people.
inline constexpr const char* server_failure =
    "The server could not do this. The terminal of wormpath serve says why.";

/// Writes an option as the label of its control. An option that has no control stays a flag. This
/// is the SessionOptions::spell of a session behind the page.
std::string spell_for_page(std::string_view option);

/// Replaces every occurrence of `from`, which must not be empty.
std::string replaced(std::string text, std::string_view from, std::string_view to);

/// Adds a final period to a message, and says where to put any flag that it mentions.
std::string as_sentence(std::string message);

}  // namespace wormpath::web
