// The routes that complete a name and describe a person. They do not queue behind questions: what
// the service cannot tell them soon, they answer from the store.
#pragma once

#include "web/http/json.hpp"
#include "web/person_keys.hpp"
#include "wormpath/session.hpp"

namespace wormpath::web {

class PeopleRoutes {
 public:
  /// The arguments must outlive this object.
  PeopleRoutes(Session& session, const SourceAbilities& source, PersonKeys& keys)
      : session_(session), source_(source), keys_(keys) {}

  Json complete(const Request& request);
  Json details(const Request& request);

 private:
  Json suggestion(const Person& person);
  Json counts(const Person& person) const;

  Session& session_;
  const SourceAbilities& source_;
  PersonKeys& keys_;
};

}  // namespace wormpath::web
