#pragma once

#include <deque>
#include <string>

#include "endpoint/endpoint.hpp"
#include "http/client.hpp"
#include "oracle/cache/recent_failures.hpp"
#include "oracle/requests/callback_queue.hpp"
#include "store/store.hpp"

namespace wormpath {

/// Finds the API on a server that does not keep it at the configured path. The request that is due
/// anyway tries each place, and the store remembers the one that answered.
class ApiLocator {
 public:
  ApiLocator(const Endpoint& endpoint, Store& store, RecentFailures& recent_failures,
             Client& client, CallbackQueue& callbacks);

  /// Where the API is taken to be just now.
  const std::string& place() const { return place_; }
  std::string redirect(const std::string& url) const;
  /// Whether the reply shows that the API is not at `place`. Any other may settle the search.
  /// `fits` is whether the configuration could read it.
  bool is_wrong_location(const Response& response, const std::string& place, bool fits);
  /// Moves on from a place that gave this page instead of the API; after the last, back to the
  /// first for good. The arguments must outlive the task.
  Task<bool> try_next_location(const std::string& place, const std::string& page, Bill& bill);

 private:
  void follow_link_in(const std::string& page);
  void go_to_untried_place();
  bool was_tried(const std::string& place) const;
  void note_tried(const std::string& place);

  const Endpoint& endpoint_;
  Store& store_;
  RecentFailures& recent_failures_;
  Client& client_;
  CallbackQueue& callbacks_;
  const std::string usual_;
  std::string first_;  ///< The place that the store remembers, or else the usual one.
  std::string place_;
  bool settled_;
  int links_followed_ = 0;
  std::deque<std::string> candidates_;
};

}  // namespace wormpath
