#pragma once

#include <span>
#include <string>

#include "oracle/requests/done.hpp"
#include "oracle/requests/request_stack.hpp"

namespace wormpath {

/// Fetches the profiles of several nodes in one request, on an API whose configuration has a
/// [profiles] table. A profile gives a node's name and the lengths of its lists.
class ProfileFetcher {
 public:
  /// Says whether a search uses the profiles, or they serve only to show its answer.
  enum class Purpose { search, display };

  ProfileFetcher(const EndpointConfig& config, Cache& cache, RequestStack& requests)
      : config_(config),
        cache_(cache),
        optional_(requests.optional),
        dispatcher_(requests.dispatcher) {}

  /// Whether the configuration describes the request, and the server has not turned out to lack it.
  bool is_available() const {
    return !config_.profiles.url.empty() && !optional_.is_unsupported(Question::Kind::profile);
  }
  /// Makes one request, and stores the profiles. Nodes that an earlier request left out are not
  /// asked for again. The arguments must outlive the task.
  Task<Done> fetch(std::span<const Node> nodes, RequestTracker& tracker,
                   Purpose purpose = Purpose::search);
  /// Fetches the profiles of those nodes that are still `is_missing` once no other process is
  /// fetching missing profiles. The arguments must outlive the task.
  Task<Done> fetch_missing(std::span<const Node> nodes, RequestTracker& tracker, Purpose purpose);
  /// Whether the node's name or its wish for privacy is unknown, and no request for its profile has
  /// left it out.
  bool is_missing(Node node);

 private:
  bool was_omitted(const std::string& id);
  void record_omission(Node node, const std::string& id, const Reply& reply);

  const EndpointConfig& config_;
  Cache& cache_;
  OptionalRequester& optional_;
  Dispatcher& dispatcher_;
};

}  // namespace wormpath
