#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "oracle/fetching/list_writer.hpp"
#include "oracle/names/name_cache.hpp"

namespace wormpath {

/// Asks the API which nodes typed names stand for, and stores the answers for NameCache. It uses a
/// lookup request if the API has one, and else asks for the first page of the list in direction
/// `needed`, which the caller wants anyway. The arguments of a task must outlive it.
class NameFetcher {
 public:
  NameFetcher(const Endpoint& endpoint, Cache& cache, RequestStack& requests, ListWriter& writer,
              NameCache& names);

  /// Resolves one name. It makes no request if the cache has the answer by the time it starts.
  Task<Done> resolve(const TypedName& name, Direction needed, RequestTracker& tracker,
                     Resolved& result);

  /// Returns how many handles one request can look up, or zero if the API has no such request.
  std::size_t handles_at_once() const;
  /// Whether several handles are looked up by a batch of lists, which brings their first pages too.
  bool looks_up_by_lists() const;
  /// Makes one request for the first few handles that no other process is looking up, and stores
  /// what it learns. If others have all of them, it waits instead. Removes from `handles` those
  /// that it finds to need no further such request.
  Task<Done> look_up_many(std::vector<std::string>& handles, Direction needed,
                          RequestTracker& tracker);

 private:
  Task<Resolved> ask(const std::string& text, TypedName::Kind kind, Direction needed,
                     RequestTracker& tracker);
  /// Handles that this process is looking up, and the locks that keep others from doing so too.
  struct LockedHandles {
    std::vector<std::string> handles;
    std::vector<LockFile::Lock> locks;
  };

  /// Locks as many of `handles` as fit in one request, and removes those that cannot use one.
  LockedHandles lock_group(std::vector<std::string>& handles);
  /// Each of these two functions makes one request, and returns the handles that it has dealt with.
  Task<std::vector<std::string>> look_up_by_lists(const std::vector<std::string>& handles,
                                                  Direction needed, RequestTracker& tracker);
  Task<std::vector<std::string>> look_up_by_profiles(const std::vector<std::string>& handles,
                                                     RequestTracker& tracker);
  Profile as_asked_in_batch(const std::string& handle) const;
  /// Records that a request for many names did not resolve this one. That does not show the name to
  /// be unknown, but it keeps later runs and other processes from repeating the request.
  void record_omission(const std::string& handle, const Reply& reply);
  /// Returns nothing if the user has asked to forget the node, perhaps under another name.
  std::optional<Node> record_subject(const std::string& text, const Reply& reply);
  Resolved record_absence(const std::string& text, const Reply& reply);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  NodeTable& table_;
  RequestStack& requests_;
  ApiHealth& health_;
  BatchSender& batches_;
  ListWriter& writer_;
  NameCache& names_;
};

}  // namespace wormpath
