#include "session/person_calls.hpp"

#include <span>

#include "wormpath/text.hpp"

namespace wormpath {

void fetch_person(Call& call, const std::string& name, PersonResult& result) {
  OpenSource& source = call.source();
  const Resolved found = source.oracle().resolve({.names = std::span(&name, 1)}).front();
  if (!found.refusal.empty()) throw Error(ErrorKind::usage, call.notifier.respell(found.refusal));
  Stop stop = found.stop;
  if (found.node) {
    if (HttpOracle* api = source.api()) stop = api->details().fetch_if_missing(*found.node);
    result.person = source.people().read(*found.node);
  } else if (stop == Stop::none && found.failed && found.obstacle == ListState::failed) {
    call.note_failure("the API keeps failing on " + excerpt(name));
  } else if (stop == Stop::none) {
    call.set_outcome(found.failed ? Outcome::unfinished : Outcome::no_path);
  }
  if (stop != Stop::none) call.set_outcome(Outcome::unfinished);
  call.note_stop(stop);
}

}  // namespace wormpath
