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
  /// Makes one request for the first few handles, and stores what it learns. Removes from `handles`
  /// all but those that another such request could serve.
  Task<Done> look_up_many(std::vector<std::string>& handles, Direction needed,
                          RequestTracker& tracker);

 private:
  Task<Resolved> ask(const std::string& text, TypedName::Kind kind, Direction needed,
                     RequestTracker& tracker);
  Task<Done> look_up_by_lists(std::vector<std::string>& handles, Direction needed,
                              RequestTracker& tracker);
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
