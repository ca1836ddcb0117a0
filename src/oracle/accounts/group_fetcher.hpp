#pragma once

#include <string>

#include "endpoint/listing.hpp"
#include "endpoint/pager.hpp"
#include "oracle/accounts/account_results.hpp"
#include "oracle/names/name_resolver.hpp"
#include "store/group_table.hpp"

namespace wormpath {

/// Fetches the members of a list of people that somebody keeps on the service, for a study. Each
/// page is stored, so a later call goes on where one has stopped. The cap on pages does not apply.
class GroupFetcher {
 public:
  GroupFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests, JobRunner& runner,
               NameResolver& resolver)
      : endpoint_(endpoint),
        cache_(cache),
        table_(cache.tables.store),
        requests_(requests),
        runner_(runner),
        resolver_(resolver) {}

  /// Throws Error if the text is not a group's address, or if the service has no group there.
  ListedGroup fetch(const std::string& text);

 private:
  /// The group that one call is about.
  struct Target {
    std::string text;  ///< The address as the user gave it.
    GroupAddress address;
    std::string key;  ///< The address as it is stored, which is the same for all its spellings.
    Profile owner;
  };

  Target read_target(const std::string& text) const;
  /// Looks up the owner's id, if the requests need it and the address has only a name.
  Stop resolve_owner(Target& target);
  /// Returns the stored group, unless it is older than `max_age` or cannot be resumed.
  std::optional<StoredGroup> find_usable(const Target& target);
  Task<Done> read_group(const Target& target, RequestTracker& tracker);
  Task<Done> read_pages(const Target& target, StoredGroup group, RequestTracker& tracker);
  void store_page(const Target& target, const Reply& reply, Pager& pager, StoredGroup& group);
  [[noreturn]] void fail(const Target& target, const std::string& problem) const;

  const Endpoint& endpoint_;
  Cache& cache_;
  GroupTable table_;
  RequestStack& requests_;
  JobRunner& runner_;
  NameResolver& resolver_;
};

}  // namespace wormpath
