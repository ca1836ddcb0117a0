#pragma once

#include <deque>
#include <string>

#include "endpoint/endpoint.hpp"
#include "http/client.hpp"
#include "oracle/cache/recent_failures.hpp"
#include "oracle/requests/callback_queue.hpp"
#include "oracle/requests/done.hpp"
#include "store/store.hpp"

namespace wormpath {

/// Finds the API on a server that does not keep it at the configured path, as many wikis do not.
/// Requester sends an ordinary request to one candidate location after another, and the store
/// remembers the location that answered.
class ApiLocator {
 public:
  ApiLocator(const Endpoint& endpoint, Store& store, RecentFailures& recent_failures,
             Client& client, CallbackQueue& callbacks);

  /// The URL at which the API is currently assumed to be.
  const std::string& location() const { return location_; }
  /// Rewrites a URL under the configured path so that it points at `location()`.
  std::string relocate(const std::string& url) const;
  /// Whether the response shows that the API is not at `location`. A response that shows that the
  /// API is there ends the search. `read_as` is what the endpoint made of the response.
  bool is_wrong_location(const Response& response, const std::string& location,
                         Reply::Kind read_as);
  /// Gives up on `location`, which served the web page `page` instead of the API. Once every
  /// candidate has been tried, the first is used for the rest of the run. The arguments must
  /// outlive the task.
  Task<Done> try_next_location(const std::string& location, const std::string& page,
                               RequestTracker& tracker);

 private:
  void follow_link_in(const std::string& page);
  void go_to_untried_location();
  bool was_tried(const std::string& location) const;
  void note_tried(const std::string& location);

  const Endpoint& endpoint_;
  Store& store_;
  RecentFailures& recent_failures_;
  Client& client_;
  CallbackQueue& callbacks_;
  const std::string configured_;
  std::string first_;  ///< The location that the store remembers, or else the configured one.
  std::string location_;
  bool search_has_ended_;
  int links_followed_ = 0;
  std::deque<std::string> candidates_;
};

}  // namespace wormpath
