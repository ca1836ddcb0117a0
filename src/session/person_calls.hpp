// The work of Session::person, if the store alone cannot describe the person.
#pragma once

#include <string>

#include "session/call.hpp"

namespace wormpath {

/// Looks the name up, and fetches the details that the store lacks.
void fetch_person(Call& call, const std::string& name, PersonResult& result);

}  // namespace wormpath
