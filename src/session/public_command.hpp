// Removes secrets from a command line and from a server's address, so that provenance can be
// published.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace wormpath {

/// Returns the address without any user name, password, query or fragment, and without any segment
/// of its path that looks like a key. `secrets` are removed wherever they stand.
std::string public_base_url(std::string_view address, std::span<const std::string> secrets);

/// Joins the words as a shell would read them, without the credentials of any address and without
/// any of `secrets`.
std::string public_command(std::span<const std::string> words,
                           std::span<const std::string> secrets);

}  // namespace wormpath
