#pragma once

#include <span>

#include "oracle/requests/done.hpp"
#include "oracle/requests/optional_requester.hpp"

namespace wormpath {

/// Fetches the profiles of several nodes in one request, on an API that has `[profiles]`. A profile
/// gives a node's name and the lengths of its lists.
class ProfileFetcher {
 public:
  ProfileFetcher(const EndpointConfig& config, Cache& cache, OptionalRequester& optional)
      : config_(config), cache_(cache), optional_(optional) {}

  /// Whether the configuration describes the request, and the server has not turned out to lack it.
  bool is_available() const {
    return !config_.profiles.url.empty() && !optional_.is_unsupported(Question::Kind::profile);
  }
  /// Makes one request, and stores the profiles. The arguments must outlive the task.
  Task<Done> fetch(std::span<const Node> nodes, RequestTracker& tracker);

 private:
  const EndpointConfig& config_;
  Cache& cache_;
  OptionalRequester& optional_;
};

}  // namespace wormpath
