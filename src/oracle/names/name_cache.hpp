#pragma once

#include <optional>
#include <set>
#include <string>

#include "oracle/cache/cache.hpp"
#include "oracle/requests/callback_queue.hpp"

namespace wormpath {

/// Returns the result for a name that may belong to a node, but could not be resolved.
inline Resolved blocked_by(ListState obstacle, std::optional<Timestamp> as_of = std::nullopt) {
  return {.failed = true, .obstacle = obstacle, .as_of = as_of};
}

/// Resolves the names and ids that users type from what the store holds. It makes no request.
class NameCache {
 public:
  NameCache(const Endpoint& endpoint, const ApiOptions& options, Cache& cache,
            CallbackQueue& callbacks);

  /// Returns nothing if resolving the name takes a request.
  std::optional<Resolved> find(const TypedName& name);
  /// Returns the result of an earlier lookup of exactly this text, if that is still fresh.
  std::optional<Resolved> find_lookup(const std::string& typed);
  /// Whether a request for many names has left this one out, so that it must be asked for alone.
  bool was_omitted(const std::string& handle);
  /// Returns the result for a name that exists, but is of a kind that the lists do not cover.
  Resolved outside_network(const std::string& typed) const;
  /// Returns the node that has or once had the name or id, however old that information is.
  std::optional<Node> stored_as(const TypedName& name);

  /// Resolves to the node's final target if it is a redirect or has moved, and else to the node.
  Resolved follow_redirects(const std::string& typed, Node node, std::optional<Timestamp> as_of);
  /// Tells the user, once for each name, that `target` is used in place of what they typed.
  void announce_redirect(const std::string& typed, const std::string& target);

 private:
  std::optional<Resolved> find_id(const std::string& id);
  std::optional<Resolved> find_handle(const std::string& handle);
  std::optional<Node> node_shown_as(const std::string& text);

  const Endpoint& endpoint_;
  const EndpointConfig& config_;
  Cache& cache_;
  NodeTable& table_;
  CallbackQueue& callbacks_;
  bool offline_;
  std::set<std::string> announced_;
  /// When names began to be looked up as they are now. An older lookup that found nothing may have
  /// missed a name that would be found now.
  Timestamp lookups_changed_at_ = 0;
};

}  // namespace wormpath
