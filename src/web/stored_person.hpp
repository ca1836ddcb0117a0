// Looks a name up in the store alone, for the page's routes and the messages of its questions.
#pragma once

#include <optional>
#include <string>

#include "wormpath/session.hpp"

namespace wormpath::web {

/// Returns what the store knows of a name, at once and without a request.
inline std::optional<Person> stored_person(Session& session, const std::string& name) {
  try {
    return session.person(name, {.budget = 0}).person;
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::usage) throw;
    return std::nullopt;  // The text is not a name that this source could have.
  }
}

}  // namespace wormpath::web
