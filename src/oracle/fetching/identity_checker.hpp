#pragma once

#include <string>

#include "oracle/requests/request_stack.hpp"

namespace wormpath {

/// Asks the API who a stored node is now, since accounts are renamed and their old names are taken
/// by others. Every answer is stored. The arguments of a task must outlive it.
class IdentityChecker {
 public:
  IdentityChecker(const Endpoint& endpoint, Cache& cache, RequestStack& requests)
      : endpoint_(endpoint), cache_(cache), requests_(requests) {}

  bool can_look_up(Node node);
  /// Refreshes the node's name and counts, asking by id if the API allows that and else by name.
  /// Returns `rejected` if the node cannot be asked for, or if its name is now another node's.
  Task<Reply::Kind> look_up(Node node, RequestTracker& tracker);
  /// Returns `good` if the name now belongs to the node, `rejected` if it belongs to another node,
  /// and else the way in which the lookup failed.
  Task<Reply::Kind> check_name(Node node, const std::string& name, RequestTracker& tracker);
  /// Finds out whether the node is a person or, for example, an organization.
  Task<Done> check_if_person(Node node, RequestTracker& tracker);

 private:
  Task<Reply::Kind> ask_for(Node node, const Profile& asked, RequestTracker& tracker);

  const Endpoint& endpoint_;
  Cache& cache_;
  RequestStack& requests_;
};

}  // namespace wormpath
