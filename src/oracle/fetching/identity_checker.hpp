#pragma once

#include "oracle/requests/api_health.hpp"

namespace wormpath {

/// The requests that tell who a stored node is now. Each stores what it learns.
class IdentityChecker {
 public:
  IdentityChecker(const Endpoint& endpoint, Cache& cache, ApiHealth& health)
      : endpoint_(endpoint), cache_(cache), health_(health) {}

  bool can_look_up(Node node);
  /// Brings the node's name and counts up to date: by its id if the API can, else by its name.
  /// `rejected` if it cannot be asked for, or its name has passed to another.
  Task<Reply::Kind> look_up(Node node, Bill& bill);
  /// Whether the name leads to the node just now: `good` if so, `rejected` if to another.
  Task<Reply::Kind> check_name(Node node, const std::string& name, Bill& bill);
  /// Finds out whether a node that may be no person is one.
  Task<bool> check_if_person(Node node, Bill& bill);

 private:
  Task<Reply::Kind> ask_for(Node node, const Profile& asked, Bill& bill);

  const Endpoint& endpoint_;
  Cache& cache_;
  ApiHealth& health_;
};

}  // namespace wormpath
