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
  /// Finds out whether the node is a person or, for example, an organization. If the API will not
  /// say, the node stays unvetted.
  Task<Done> check_if_person(Node node, RequestTracker& tracker);

 private:
  /// Whether the lookup by id is a search. A search succeeds even if it finds nobody, and may cover
  /// only people.
  bool searches_by_id() const { return endpoint_.config().names.lookup_by_id_at.has_value(); }
  Task<Reply::Kind> look_up_by_search(Node node, RequestTracker& tracker);
  Task<Done> vet_by_search(Node node, RequestTracker& tracker);
  /// Asks for a profile, and stores it. The reply's kind is `rejected` if it is another node's.
  Task<Reply> ask_for(Node node, const Profile& asked, RequestTracker& tracker);

  const Endpoint& endpoint_;
  Cache& cache_;
  RequestStack& requests_;
  bool lacks_search_ = false;
  /// Why `node.bystander_url` is of no use in this run. It is empty unless that has turned out.
  std::string bystander_url_problem_;
  bool has_warned_ = false;
};

}  // namespace wormpath
